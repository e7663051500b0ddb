//! Objects with a fixed set of fields.

use jiter::Peek;

use super::reader::{Read, Reader};
use super::values::did_you_mean;
use crate::wire::pointers::At;

/// Says how each field of a [`schema`](crate::wire::schema) struct is read, for
/// [`Reader::object`]. A field that the struct has and this list lacks, or the other way round,
/// does not compile; nor does an `optional` one that is no `Option` there.
///
/// A field marked `(added)` is in every document of today, but not in those saved before it came.
macro_rules! fields {
    (@optional $field:expr) => { $field.or(None) };
    (@optional $field:expr, added) => { $field };
    (
        $schema:ident, |$reader:ident, $at:ident|
        $(required { $($required:ident $(as $name:literal)? => $read_required:expr,)+ })?
        $(optional { $($optional:ident $(($since:ident))? => $read_optional:expr,)+ })?
    ) => {{
        let _ = |schema: crate::wire::schema::$schema| crate::wire::schema::$schema {
            $($($required: schema.$required,)+)?
            $($($optional: fields!(@optional schema.$optional $(, $since)?),)+)?
        };
        #[derive(Clone, Copy)]
        #[expect(non_camel_case_types, reason = "the variants are the fields' names")]
        enum Key { $($($required,)+)? $($($optional,)+)? }
        impl crate::wire::read::object::Field for Key {
            const REQUIRED: &[&str] = &[$($([$($name,)? stringify!($required)][0],)+)?];
            const OPTIONAL: &[&str] = &[$($(stringify!($optional),)+)?];
            #[inline]
            fn named(key: &str) -> Option<(Self, &'static str)> {
                $($(let name = [$($name,)? stringify!($required)][0];
                if key == name {
                    return Some((Self::$required, name));
                })+)?
                $($(if key == stringify!($optional) {
                    return Some((Self::$optional, stringify!($optional)));
                })+)?
                None
            }
            fn number(self) -> usize {
                self as usize
            }
        }
        |$reader: &mut Reader, key: Key, $at: &At| -> Read<()> {
            match key {
                $($(Key::$required => $read_required,)+)?
                $($(Key::$optional => $read_optional,)+)?
            }
            Ok(())
        }
    }};
}
pub(super) use fields;

/// The keys of one kind of object, as [`fields!`] declares them.
pub(super) trait Field: Copy {
    const REQUIRED: &[&str];
    const OPTIONAL: &[&str];

    /// The field called `key`, and that name in a form that outlives the parser's buffer.
    fn named(key: &str) -> Option<(Self, &'static str)>;

    /// Its position among the required fields followed by the optional ones.
    fn number(self) -> usize;
}

/// The field, or else the beginning of the unknown key.
#[inline]
fn look_up<F: Field>(key: &str) -> Result<(F, &'static str), String> {
    const LONGEST_ECHOED: usize = 256;
    F::named(key).ok_or_else(|| key.chars().take(LONGEST_ECHOED).collect())
}

impl Reader<'_> {
    /// Has `fields` read each field that is present, once at most. An optional field that is
    /// `null` counts as absent. Missing, repeated and unknown fields are faults.
    #[inline]
    pub(super) fn object<F: Field>(
        &mut self,
        at: &At,
        fields: impl FnMut(&mut Self, F, &At) -> Read<()>,
    ) -> Read<()> {
        self.object_with(at, fields, |reader, key| {
            reader.unknown(at, key, &[F::REQUIRED, F::OPTIONAL].concat())
        })
    }

    /// As [`Self::object`], for a piece of an answer that is sent back. Answers may gain fields,
    /// so unknown ones are passed over.
    #[inline]
    pub(super) fn open_object<F: Field>(
        &mut self,
        at: &At,
        fields: impl FnMut(&mut Self, F, &At) -> Read<()>,
    ) -> Read<()> {
        self.object_with(at, fields, |reader, _| reader.skip())
    }

    #[inline]
    fn object_with<F: Field>(
        &mut self,
        at: &At,
        mut fields: impl FnMut(&mut Self, F, &At) -> Read<()>,
        unknown: impl Fn(&mut Self, &str) -> Read<()>,
    ) -> Read<()> {
        const { assert!(F::REQUIRED.len() + F::OPTIONAL.len() <= u32::BITS as usize) };
        if !self.expect(Peek::Object, at, "an object")? {
            return Ok(());
        }
        let mut seen = 0_u32;
        let mut next = self.json.known_object()?.map(look_up::<F>);
        while let Some(key) = next {
            match key {
                Ok((field, name)) if seen & 1 << field.number() == 0 => {
                    seen |= 1 << field.number();
                    if field.number() >= F::REQUIRED.len() && self.json.peek()? == Peek::Null {
                        self.json.known_null()?;
                    } else {
                        fields(self, field, &at.key(name))?;
                    }
                }
                Ok((_, name)) => self.repeated(&at.key(name))?,
                Err(key) => unknown(self, &key)?,
            }
            next = self.json.next_key()?.map(look_up);
        }
        for (number, name) in F::REQUIRED.iter().enumerate() {
            if seen & 1 << number == 0 {
                self.fault(&at.key(name), "is required")?;
            }
        }
        Ok(())
    }

    /// Faults and skips the value of a key that came before.
    #[cold]
    pub(super) fn repeated(&mut self, at: &At) -> Read<()> {
        self.skip()?;
        self.fault(at, "is given more than once")
    }

    #[cold]
    fn unknown(&mut self, object: &At, key: &str, known: &[&str]) -> Read<()> {
        self.skip()?;
        let hint = did_you_mean(key, known.iter().copied())
            .unwrap_or_else(|| format!("; the fields here are {}", known.join(", ")));
        self.fault(&object.key(key), format!("is not a known field{hint}"))
    }
}
