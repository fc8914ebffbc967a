//! Cranelift's settings for the machine that the compiler runs on.

use super::{Error, Options};
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use std::arch::is_x86_feature_detected as has;
use target_lexicon::Triple;

pub fn host(options: Options) -> Result<OwnedTargetIsa, Error> {
    let mut flags = settings::builder();
    flags.set("opt_level", if options.optimize { "speed" } else { "none" })?;
    flags.set("enable_verifier", &options.verify.to_string())?;
    flags.set("unwind_info", &options.debug_folder.is_some().to_string())?;
    flags.set("probestack_strategy", "inline")?;
    // The collector and exceptions follow frame pointers, and allocation uses the pinned register.
    for flag in ["preserve_frame_pointers", "enable_pinned_reg", "enable_probestack", "is_pic"] {
        flags.enable(flag)?;
    }
    let mut isa = isa::lookup(Triple::host())?;
    for feature in host_features() {
        isa.enable(feature)?;
    }
    Ok(isa.finish(settings::Flags::new(flags))?)
}

/// Nothing past x86-64-v3, so that an executable runs on any machine of about this age.
pub fn host_features() -> Vec<&'static str> {
    let features = [
        ("has_sse3", has!("sse3")),
        ("has_ssse3", has!("ssse3")),
        ("has_sse41", has!("sse4.1")),
        ("has_sse42", has!("sse4.2")),
        ("has_avx", has!("avx")),
        ("has_bmi1", has!("bmi1")),
        ("has_bmi2", has!("bmi2")),
    ];
    features.into_iter().filter_map(|(feature, is_there)| is_there.then_some(feature)).collect()
}
