//! Applies a primitive to its argument: the Definition's APPLY (17.3).

use super::equality::are_equal;
use super::mutable::Mutable;
use super::system::System;
use super::system_calls::system_call;
use super::value::{Held, Value, ill_typed};
use super::{arithmetic, big, memory};
use crate::source::Label;
use crate::xi::{KnownException, MathFunction, Primitive};
use std::cmp::Ordering;
use std::mem;
use std::rc::Rc;

/// What a primitive may do other than give a value.
pub enum Fault {
    Raise(KnownException),
    Exit(u8),
    OutOfMemory,
}

const MAX_OPERANDS: usize = 5;
/// From this length on, an array is worth asking the system whether it fits.
const LARGE_ARRAY: usize = 1 << 16;

/// An argument that may be a tuple of several operands.
#[derive(Clone, Copy)]
pub struct Argument<'a> {
    pub whole: &'a Value,
    labels: &'a [Label; MAX_OPERANDS],
}

impl<'a> Argument<'a> {
    pub fn operand(self, index: usize) -> &'a Value {
        self.whole.field(self.labels[index]).unwrap_or_else(|| ill_typed("a longer tuple"))
    }
}

pub struct Primitives<'a> {
    pub system: &'a mut System,
    /// The labels of a tuple, kept because making a label takes a search.
    labels: [Label; MAX_OPERANDS],
}

impl<'a> Primitives<'a> {
    pub fn new(system: &'a mut System) -> Self {
        Primitives { system, labels: std::array::from_fn(Label::of_position) }
    }

    pub fn value(primitive: Primitive) -> Value {
        match primitive {
            Primitive::Absent => Value::Field(None),
            function => Value::Primitive(function),
        }
    }

    pub fn pair(&self, first: Value, second: Value) -> Value {
        Value::Record(Rc::new([(self.labels[0], first), (self.labels[1], second)]))
    }

    pub fn parts_of_pair<'v>(&self, pair: &'v Value) -> [&'v Value; 2] {
        [0, 1].map(|index| pair.field(self.labels[index]).unwrap_or_else(|| ill_typed("a pair")))
    }

    pub fn apply(&mut self, primitive: Primitive, value: &Value) -> Result<Value, Fault> {
        use Primitive::*;
        let argument = Argument { whole: value, labels: &self.labels };
        let operand = |index| argument.operand(index);
        let is_ordered =
            |test: fn(Ordering) -> bool| operand(0).compare(operand(1)).is_some_and(test);
        Ok(match primitive {
            Absent => ill_typed("a function"),
            Present => Value::Field(Some(value.clone().boxed())),
            Assign => {
                *operand(0).cell().change() = Held(operand(1).clone());
                Value::Unit
            }
            ExceptionName => Value::String(value.exception_name().spelling().into()),

            Negate | Absolute => arithmetic::unary(primitive, value).map_err(Fault::Raise)?,
            Add | Subtract | Multiply | Divide | Modulo | Quotient | Remainder | And | Or | Xor
            | ShiftLeft | ShiftRight | ShiftRightSigned => {
                arithmetic::binary(primitive, operand(0), operand(1)).map_err(Fault::Raise)?
            }

            Equal => are_equal(operand(0), operand(1)).into(),
            NotEqual => (!are_equal(operand(0), operand(1))).into(),
            Less => is_ordered(Ordering::is_lt).into(),
            LessOrEqual => is_ordered(Ordering::is_le).into(),
            Greater => is_ordered(Ordering::is_gt).into(),
            GreaterOrEqual => is_ordered(Ordering::is_ge).into(),

            IntToWord => Value::Word(value.int().cast_unsigned()),
            WordToInt => Value::Int(value.word().cast_signed()),
            CharToInt => Value::Int(value.char().into()),
            IntToChar => Value::Char(value.int() as u8),
            IntToReal => Value::Real(value.int() as f64),
            RealToInt => Value::Int(value.real() as i64),
            RealToBits => Value::Word(value.real().to_bits()),
            BitsToReal => Value::Real(f64::from_bits(value.word())),
            SquareRoot => Value::Real(value.real().sqrt()),
            RoundDown => Value::Real(value.real().floor()),
            RoundUp => Value::Real(value.real().ceil()),
            RoundToZero => Value::Real(value.real().trunc()),
            RoundToEven => Value::Real(value.real().round_ties_even()),

            NewArray => new_array(value.index())?,
            Length => Value::Int(length(value) as i64),
            Get => element(operand(0), operand(1).index()),
            Set => {
                operand(0).array().change()[operand(1).index()] = Held(operand(2).clone());
                Value::Unit
            }
            ArrayToVector => Value::Vector(mem::take(&mut *value.array().change()).into()),
            ArrayToString => {
                Value::String(value.array().read().iter().map(|held| held.0.char()).collect())
            }
            CopyString => {
                let bytes = &operand(0).string()[operand(1).index()..][..operand(4).index()];
                copy_bytes(bytes, operand(2), operand(3).index())
            }

            Import(_) | Reflection(_) | PlaceOfRaise | RaiseAt => {
                unreachable!("the driver refuses imports, and the machine does the rest")
            }
            Big(operation) => big::apply(operation, argument),
            Math(function) => Value::Real(math(function, argument)),
            System(call) => system_call(self.system, call, argument)?,
        })
    }
}

fn new_array(length: usize) -> Result<Value, Fault> {
    if length >= LARGE_ARRAY && length.saturating_mul(size_of::<Held>()) > memory::usage().room {
        return Err(Fault::OutOfMemory);
    }
    let mut elements = Vec::new();
    elements.try_reserve_exact(length).map_err(|_| Fault::OutOfMemory)?;
    elements.resize_with(length, Held::default);
    Ok(Value::Array(Mutable::new(elements)))
}

fn length(sequence: &Value) -> usize {
    match sequence {
        Value::String(bytes) => bytes.len(),
        Value::Vector(elements) => elements.len(),
        _ => sequence.array().read().len(),
    }
}

fn element(sequence: &Value, index: usize) -> Value {
    match sequence {
        Value::String(bytes) => Value::Char(bytes[index]),
        Value::Vector(elements) => elements[index].0.clone(),
        _ => sequence.array().read()[index].0.clone(),
    }
}

pub fn copy_bytes(bytes: &[u8], array: &Value, start: usize) -> Value {
    let mut elements = array.array().change();
    for (element, &byte) in elements[start..][..bytes.len()].iter_mut().zip(bytes) {
        *element = Held(Value::Char(byte));
    }
    Value::Unit
}

fn math(function: MathFunction, argument: Argument) -> f64 {
    let (only, operand) = (|| argument.whole.real(), |index| argument.operand(index).real());
    match function {
        MathFunction::Sin => only().sin(),
        MathFunction::Cos => only().cos(),
        MathFunction::Tan => only().tan(),
        MathFunction::Asin => only().asin(),
        MathFunction::Acos => only().acos(),
        MathFunction::Atan => only().atan(),
        MathFunction::Atan2 => operand(0).atan2(operand(1)),
        MathFunction::Sinh => only().sinh(),
        MathFunction::Cosh => only().cosh(),
        MathFunction::Tanh => only().tanh(),
        MathFunction::Exp => only().exp(),
        MathFunction::Log => only().ln(),
        MathFunction::Log10 => only().log10(),
        MathFunction::Pow => operand(0).powf(operand(1)),
        MathFunction::Fmod => operand(0) % operand(1),
    }
}
