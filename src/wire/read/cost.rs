//! Cost functions.

use std::collections::btree_map::{BTreeMap, Entry};

use jiter::Peek;

use super::object::Fields;
use super::reader::{Read, Reader};
use crate::Cost;
use crate::problem::{Formula, Level, Term};
use crate::wire::labels::TableLabels;
use crate::wire::limits::Size;
use crate::wire::pointers::At;
use crate::wire::schema::CostType;
use crate::wire::{Refusal, name_of};

/// A cost function, with the labels of its levels if it is a table.
#[derive(Clone)]
pub(crate) struct LabelledCost {
    pub cost: Cost,
    pub(super) labels: TableLabels,
}

impl From<Cost> for LabelledCost {
    fn from(cost: Cost) -> Self {
        let labels = TableLabels::default();
        Self { cost, labels }
    }
}

impl LabelledCost {
    /// A table of `(speed, power, label)`.
    pub fn table<'a>(rows: impl Iterator<Item = (f64, f64, Option<&'a str>)>) -> Self {
        let (mut levels, mut given) = (Vec::new(), Vec::new());
        for (speed, power, label) in rows {
            given.extend(label.map(|label| (levels.len(), label.into())));
            levels.push(Level { speed, power });
        }
        Self {
            labels: TableLabels::new(&levels, given),
            cost: Cost::table(levels.iter().map(|level| (level.speed, level.power))),
        }
    }

    /// A table's levels as they were given, each with its label.
    pub fn levels(&self) -> impl Iterator<Item = (Level, Option<&str>)> {
        let levels = match &self.cost.formula {
            Formula::Table(levels) => &levels[..],
            _ => &[],
        };
        let levels = levels.iter().enumerate();
        levels.map(|(position, &level)| (level, self.labels.at(position)))
    }
}

/// The fields of every type, since `type` may come last.
#[derive(Default)]
struct FormulaFields {
    kind: Option<CostType>,
    exponent: Option<f64>,
    coefficient: Option<f64>,
    terms: Option<Vec<Term>>,
    levels: Option<Vec<Level>>,
}

impl FormulaFields {
    /// The fields present that only one type takes, with that type.
    fn particular(&self) -> impl Iterator<Item = (&'static str, CostType)> {
        let fields = [
            self.exponent.map(|_| ("exponent", CostType::PowerLaw)),
            self.coefficient
                .map(|_| ("coefficient", CostType::PowerLaw)),
            self.terms.as_ref().map(|_| ("terms", CostType::Polynomial)),
            self.levels.as_ref().map(|_| ("levels", CostType::Table)),
        ];
        fields.into_iter().flatten()
    }

    fn into_formula(self) -> Formula {
        match self.kind {
            Some(CostType::Polynomial) => Formula::Polynomial(self.terms.unwrap_or_default()),
            Some(CostType::Table) => Formula::Table(self.levels.unwrap_or_default()),
            Some(CostType::PowerLaw) | None => Formula::PowerLaw(Term {
                coefficient: self.coefficient.unwrap_or(1.0),
                exponent: self.exponent.unwrap_or(3.0),
            }),
        }
    }
}

impl Reader<'_> {
    pub(super) fn cost(&mut self, at: &At) -> Read<LabelledCost> {
        let (mut formula, mut labels) = (FormulaFields::default(), TableLabels::default());
        let mut cost = Cost::table([]);
        let fields = Fields {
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
        self.object(at, fields, |reader, name, at| {
            match name {
                "type" => formula.kind = reader.choice(at)?,
                "exponent" => formula.exponent = Some(reader.number(at)?),
                "coefficient" => formula.coefficient = Some(reader.number(at)?),
                "terms" => formula.terms = Some(reader.list(at, Size::Levels, Reader::term)?),
                "levels" => formula.levels = Some(reader.levels(at, &mut labels)?),
                "static_power" => cost.static_power = reader.number(at)?,
                "min_speed" => cost.min_speed = reader.number(at)?,
                "max_speed" => cost.max_speed = reader.number(at)?,
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        for (field, owner) in formula.particular() {
            if let Some(kind) = formula.kind.filter(|&kind| kind != owner) {
                let (owner, kind) = (name_of(owner), name_of(kind));
                let message =
                    format!("belongs to a cost of type {owner}, but this one is a {kind}");
                self.fault(&at.key(field), message)?;
            }
        }
        cost.formula = formula.into_formula();
        Ok(LabelledCost { cost, labels })
    }

    pub(super) fn cost_profiles(&mut self, at: &At) -> Read<BTreeMap<String, LabelledCost>> {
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

    fn term(&mut self, at: &At) -> Read<Term> {
        let (mut coefficient, mut exponent) = (f64::NAN, f64::NAN);
        let fields = Fields {
            required: &["coefficient", "exponent"],
            optional: &[],
        };
        self.object(at, fields, |reader, name, at| {
            match name {
                "coefficient" => coefficient = reader.number(at)?,
                "exponent" => exponent = reader.number(at)?,
                _ => reader.skip()?,
            }
            Ok(())
        })?;
        Ok(Term {
            coefficient,
            exponent,
        })
    }

    fn levels(&mut self, at: &At, labels: &mut TableLabels) -> Read<Vec<Level>> {
        let (mut given, mut position) = (Vec::new(), 0);
        let levels = self.list(at, Size::Levels, |reader, at| {
            let (mut speed, mut power) = (f64::NAN, f64::NAN);
            let fields = Fields {
                required: &["speed", "power"],
                optional: &["label"],
            };
            reader.object(at, fields, |reader, name, at| {
                match name {
                    "speed" => speed = reader.number(at)?,
                    "power" => power = reader.number(at)?,
                    "label" => reader.id(at, |label| given.push((position, label.into())))?,
                    _ => reader.skip()?,
                }
                Ok(())
            })?;
            position += 1;
            Ok(Level { speed, power })
        })?;
        *labels = TableLabels::new(&levels, given);
        Ok(levels)
    }
}
