//! Cost functions.

use std::collections::btree_map::{BTreeMap, Entry};

use jiter::Peek;

use super::reader::{Read, Reader};
use super::shape::Shape;
use crate::Cost;
use crate::wire::Refusal;
use crate::wire::limits::Size;
use crate::wire::pointers::At;

pub(super) const COST: Shape = Shape {
    required: &["type"],
    optional: &[
        "exponent",
        "coefficient",
        "terms",
        "levels",
        "static_power",
        "min_speed",
        "max_speed",
    ],
};
pub(super) const TERM: Shape = Shape {
    required: &["coefficient", "exponent"],
    optional: &[],
};
pub(super) const LEVEL: Shape = Shape {
    required: &["speed", "power"],
    optional: &[],
};
pub(super) const TYPES: &[(&str, Type)] = &[
    ("power_law", Type::PowerLaw),
    ("polynomial", Type::Polynomial),
    ("table", Type::Table),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    PowerLaw,
    Polynomial,
    Table,
}

impl Type {
    fn name(self) -> &'static str {
        let named = TYPES.iter().find(|&&(_, kind)| kind == self);
        named.map_or("", |&(name, _)| name)
    }
}

/// The fields of every type, since `type` may come last.
#[derive(Default)]
struct Fields {
    kind: Option<Type>,
    exponent: Option<f64>,
    coefficient: Option<f64>,
    terms: Option<Vec<(f64, f64)>>,
    levels: Option<Vec<(f64, f64)>>,
    static_power: Option<f64>,
    min_speed: Option<f64>,
    max_speed: Option<f64>,
}

impl Fields {
    /// The fields present that only one type takes, with that type.
    fn particular(&self) -> impl Iterator<Item = (&'static str, Type)> {
        let fields = [
            self.exponent.map(|_| ("exponent", Type::PowerLaw)),
            self.coefficient.map(|_| ("coefficient", Type::PowerLaw)),
            self.terms.as_ref().map(|_| ("terms", Type::Polynomial)),
            self.levels.as_ref().map(|_| ("levels", Type::Table)),
        ];
        fields.into_iter().flatten()
    }

    fn into_cost(self) -> Cost {
        let curve = match self.kind {
            Some(Type::Polynomial) => Cost::polynomial(self.terms.unwrap_or_default()),
            Some(Type::Table) => Cost::table(self.levels.unwrap_or_default()),
            Some(Type::PowerLaw) | None => Cost::power_law(
                self.coefficient.unwrap_or(1.0),
                self.exponent.unwrap_or(3.0),
            ),
        };
        curve
            .with_static_power(self.static_power.unwrap_or(0.0))
            .with_min_speed(self.min_speed.unwrap_or(0.0))
            .with_max_speed(self.max_speed.unwrap_or(f64::INFINITY))
    }
}

impl Reader<'_> {
    pub(super) fn cost(&mut self, at: &At) -> Read<Cost> {
        let mut fields = Fields::default();
        self.object(at, &COST, |reader, field, at| {
            match field {
                "type" => fields.kind = reader.choice(at, TYPES)?,
                "exponent" => fields.exponent = Some(reader.number(at)?),
                "coefficient" => fields.coefficient = Some(reader.number(at)?),
                "terms" => fields.terms = Some(reader.pairs(at, Size::Levels, &TERM)?),
                "levels" => fields.levels = Some(reader.pairs(at, Size::Levels, &LEVEL)?),
                "static_power" => fields.static_power = Some(reader.number(at)?),
                "min_speed" => fields.min_speed = Some(reader.number(at)?),
                "max_speed" => fields.max_speed = Some(reader.number(at)?),
                _ => unreachable!("not in the shape"),
            }
            Ok(())
        })?;
        for (field, owner) in fields.particular() {
            if let Some(kind) = fields.kind.filter(|&kind| kind != owner) {
                let (owner, kind) = (owner.name(), kind.name());
                let message =
                    format!("belongs to a cost of type {owner}, but this one is a {kind}");
                self.fault(&at.key(field), message)?;
            }
        }
        Ok(fields.into_cost())
    }

    pub(super) fn cost_profiles(&mut self, at: &At) -> Read<BTreeMap<String, Cost>> {
        let mut profiles = BTreeMap::new();
        if !self.expect(Peek::Object, at, "an object of named cost functions")? {
            return Ok(profiles);
        }
        let limits = self.limits;
        let owned = |name: &str| -> Result<String, Refusal> {
            limits.check(Size::IdBytes, name.len())?;
            Ok(name.to_owned())
        };
        let mut next = self.json.known_object()?.map(owned);
        while let Some(name) = next.transpose()? {
            self.admit(Size::Profiles, profiles.len() + 1)?;
            let at = at.key(&name);
            match profiles.entry(name.clone()) {
                Entry::Occupied(_) => self.repeated(&at)?,
                Entry::Vacant(entry) => _ = entry.insert(self.cost(&at)?),
            }
            next = self.json.next_key()?.map(owned);
        }
        Ok(profiles)
    }

    /// A list of objects that each hold the two numbers that `shape` requires.
    pub(super) fn pairs(&mut self, at: &At, size: Size, shape: &Shape) -> Read<Vec<(f64, f64)>> {
        self.list(at, size, |reader, at| {
            let mut pair = [f64::NAN; 2];
            reader.object(at, shape, |reader, field, at| {
                pair[usize::from(field == shape.required[1])] = reader.number(at)?;
                Ok(())
            })?;
            Ok(pair.into())
        })
    }
}
