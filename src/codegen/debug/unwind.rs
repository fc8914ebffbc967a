//! The table by which a tool finds a function's caller, from any instruction.

use super::{Routine, address};
use crate::codegen::Error;
use cranelift_codegen::CompiledCode;
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::isa::unwind::{UnwindInfo, systemv};
use gimli::write::{CallFrameInstruction, FrameTable};
use gimli::{DW_EH_PE_pcrel, DW_EH_PE_sdata4, X86_64};

/// `mov rsp, rbp` and `pop rbp`.
const EPILOGUE: [u8; 4] = [0x48, 0x89, 0xEC, 0x5D];

pub struct Rules {
    prologue: systemv::UnwindInfo,
    /// The start and the end of each return or tail call, at which the frame is already gone.
    exits: Vec<(usize, usize)>,
}

impl Rules {
    /// Cranelift describes only the prologue, and a step or a sample may land after an epilogue.
    pub fn of(code: &CompiledCode, isa: &dyn TargetIsa) -> Result<Rules, Error> {
        let Some(UnwindInfo::SystemV(prologue)) = code.create_unwind_info(isa)? else {
            return Err("Cranelift gave no rules for unwinding".into());
        };
        let bytes = code.code_buffer();
        let exit = |start: usize| {
            let length = match bytes[..start].ends_with(&EPILOGUE).then(|| &bytes[start..])? {
                [0xC3, ..] => 1,
                // A jump to a function, or through a register.
                [0xE9, _, _, _, _, ..] => 5,
                [0xFF, 0xE0..=0xE7, ..] => 2,
                [0x41, 0xFF, 0xE0..=0xE7, ..] => 3,
                _ => return None,
            };
            Some((start, start + length))
        };
        let mut exits: Vec<_> = (0..bytes.len()).filter_map(exit).collect();
        // Only a constant that looks like code can overlap another.
        exits.dedup_by(|next, previous| next.0 < previous.1);
        Ok(Rules { prologue, exits })
    }
}

pub fn table(routines: &[Routine], isa: &dyn TargetIsa) -> Result<FrameTable, Error> {
    let mut common = isa.create_systemv_cie().ok_or("Cranelift cannot describe its frames")?;
    common.fde_address_encoding = DW_EH_PE_pcrel | DW_EH_PE_sdata4;
    let mut table = FrameTable::default();
    let common = table.add_cie(common);
    for routine in routines {
        let Rules { prologue, exits } = &routine.notes.unwinding;
        let mut entry = prologue.to_fde(address(routine.code.start));
        for &(start, end) in exits {
            entry.add_instruction(start as u32, CallFrameInstruction::RememberState);
            entry.add_instruction(start as u32, CallFrameInstruction::Cfa(X86_64::RSP, 8));
            entry.add_instruction(start as u32, CallFrameInstruction::SameValue(X86_64::RBP));
            entry.add_instruction(end as u32, CallFrameInstruction::RestoreState);
        }
        table.add_fde(common, entry);
    }
    Ok(table)
}
