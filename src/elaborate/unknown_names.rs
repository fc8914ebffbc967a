//! What a name that is not declared may have been meant as.

use super::environment::{Key, Meaning, Members, Namespace, meaning_in};
use super::recovery::suggestion;
use crate::source::{Symbol, nearest};
use crate::syntax::ast::Path;
use crate::syntax::{HOW_TO_COMMENT, HOW_TO_DIVIDE, advice_for_glued};

const MAX_ALTERNATIVES: usize = 4;

/// The members of the Basis that are most often written without their structures. Only the parts
/// of the library that a program names are loaded, so these cannot be looked up.
const COMMON_MEMBERS: [(&str, &str); 10] = [
    ("Int", "toString fromString compare min max quot rem"),
    ("Real", "toString fromString compare min max fromInt"),
    ("Bool", "toString"),
    ("List", "filter exists all find nth take drop partition tabulate mapPartial"),
    ("ListPair", "zip unzip"),
    ("String", "compare concatWith tokens fields translate isPrefix isSuffix isSubstring sub"),
    ("Array", "sub update tabulate fromList"),
    ("Char", "isDigit isAlpha isAlphaNum isSpace isUpper isLower toUpper toLower"),
    ("Math", "sqrt pow exp ln sin cos tan pi"),
    ("TextIO", "inputLine inputAll openIn openOut closeIn closeOut stdIn stdOut stdErr"),
];

/// Whether a name between two expressions can only be meant as an infix operator.
pub fn looks_infix(name: Symbol) -> bool {
    !name.as_str().starts_with(char::is_alphabetic) || name.as_str() == "or"
}

/// For an operator of another language, or two operators with no space between them.
fn operator_advice(name: &str) -> Option<String> {
    let advice = match name {
        "==" | "===" => "equality is written `=`",
        "!=" | "!==" | "/=" => "inequality is written `<>`",
        "=<" => "write `<=`",
        "%" => "the remainder is written `mod`",
        "//" => HOW_TO_DIVIDE,
        "**" => "a power of a real is written `Math.pow (x, y)`",
        "++" => "lists are joined with `@` and strings with `^`; a `ref` counts by `r := !r + 1`",
        "+=" | "-=" | "*=" => "a `ref` is updated as in `r := !r + 1`",
        "&&" => "write `andalso`",
        "||" | "or" => "write `orelse`",
        "--" => HOW_TO_COMMENT,
        _ => return advice_for_glued(name),
    };
    Some(advice.to_owned())
}

/// For `r.name`, where the name after `depth` structures is that of a variable among `members`.
pub fn selection_advice(members: &Members, path: &Path, depth: usize) -> Option<String> {
    let (record, labels) = path.structures.split_at_checked(depth + 1)?;
    let Meaning::Variable(_) = meaning_in(members, Namespace::Value, record[depth])? else {
        return None;
    };
    let record = record.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(".");
    let opening: String = labels.iter().rev().map(|label| format!("(#{label} ")).collect();
    let selection = format!("#{} {opening}{record}{}", path.last, ")".repeat(labels.len()));
    Some(format!("`{record}` is a value: a field of a record is selected with `{selection}`"))
}

/// For an unqualified name. `library` has the names of the whole library, loaded or not.
pub fn advice(visible: &Members, library: &[Key], key: Key) -> Option<String> {
    let (is_value, name) = (key.0 == Namespace::Value, key.1.as_str());
    if is_value && let Some(advice) = operator_advice(name) {
        return Some(advice);
    }
    if is_value && name == "use" {
        return Some(
            "name each file on the command line or in a project, or `:load` it at the prompt"
                .to_owned(),
        );
    }
    let mut owners = structures_with(visible, library, key);
    let common = COMMON_MEMBERS.iter().filter(|(_, all)| all.split(' ').any(|one| one == name));
    owners.extend(common.filter(|_| is_value).map(|&(structure, _)| structure));
    if owners.is_empty() {
        return suggestion(visible.keys().chain(library), &key);
    }
    let mut names: Vec<String> =
        owners.iter().take(MAX_ALTERNATIVES).map(|owner| format!("`{owner}.{name}`")).collect();
    let own = visible.keys().filter(|other| other.0 == key.0 && !library.contains(other));
    names.extend(nearest(name, own.map(|(_, name)| name.as_str())).map(|near| format!("`{near}`")));
    let last = names.pop()?;
    let others = if names.is_empty() { String::new() } else { names.join(", ") + " or " };
    Some(format!("did you mean {others}{last}?"))
}

/// For a name that a pattern applies.
pub fn constructor_advice(visible: &Members, library: &[Key], name: Symbol) -> Option<String> {
    let is_constructor =
        |meaning: &Meaning| matches!(meaning, Meaning::Constructor(_) | Meaning::Exception(_));
    let owner = structures_with(visible, library, (Namespace::Value, name)).into_iter().next();
    let constructors = visible.iter().filter(|(_, member)| is_constructor(&member.meaning));
    match owner.filter(|_| name.as_str().starts_with(char::is_uppercase)) {
        Some(owner) => Some(format!("did you mean `{owner}.{name}`?")),
        None => suggestion(constructors.map(|(key, _)| key), &(Namespace::Value, name)),
    }
}

/// The program's own structures that have a member.
fn structures_with(visible: &Members, library: &[Key], member: Key) -> Vec<&'static str> {
    let owners = visible.iter().filter(|(key, found)| {
        matches!(&found.meaning, Meaning::Structure(inner) if inner.contains_key(&member))
            && !library.contains(key)
    });
    owners.map(|((_, name), _)| name.as_str()).collect()
}
