//! Undoes the moves that made a plan no less late, so that hinted jobs stay where they were.

use super::line::Line;
use crate::Error;
use crate::solver::batch::model::Plan;
use crate::support::{Meter, sort_key};

/// How often the gangs are sent back to their hints all at once, before they go one by one.
const RETURNS_AT_ONCE: usize = 4;

impl Line<'_> {
    /// Sends gangs back to their hints where that makes the plan no later. The moves have left many
    /// at top speed and earlier than they need be.
    pub fn return_to(&mut self, hinted: &Plan, meter: &mut Meter) -> Result<(), Error> {
        let Line { draft, aims } = &*self;
        let movable = self.movable();
        let mut strays = Vec::new();
        for &gang in &movable {
            if let (Some(hint), Some(block)) = (&hinted[gang], draft.block(gang))
                && block != hint.block
                && !hint.block.ends_after(block.end.max(aims[gang].deadline))
            {
                strays.push((gang, hint));
            }
        }
        strays.sort_by_key(|(_, hint)| !sort_key(hint.block.start));
        // Gangs without a hint may make way too, as long as they stay on time.
        let is_on_time = |gang: usize| draft.block(gang).is_some_and(|b| !aims[gang].is_late(&b));
        let mut lifted = movable;
        lifted.retain(|&gang| hinted[gang].is_none() && is_on_time(gang));
        lifted.extend(strays.iter().map(|&(gang, _)| gang));
        lifted.sort_by_cached_key(|&gang| sort_key(self.start(gang)));
        for _ in 0..RETURNS_AT_ONCE {
            if strays.is_empty() || self.return_at_once(&mut lifted, hinted, meter)? {
                break;
            }
        }

        // The last go first, since that frees the hints of those before them.
        let draft = &mut self.draft;
        for (gang, hint) in strays {
            draft.lift(gang);
            let fits = draft.restore(gang, hint);
            draft.keep_if(fits && draft.keeps_caps());
            draft.charge(meter)?;
        }
        Ok(())
    }

    /// Puts the `lifted` gangs at their hints if those are free, and else at their earliest blocks.
    /// If some are then later than they may be, undoes it all and takes those off the list.
    fn return_at_once(
        &mut self,
        lifted: &mut Vec<usize>,
        hinted: &Plan,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let Line { draft, aims } = self;
        let end = |gang: usize| draft.block(gang).map_or(f64::INFINITY, |block| block.end);
        let limits: Vec<f64> = lifted
            .iter()
            .map(|&g| end(g).max(aims[g].deadline))
            .collect();
        for &gang in lifted.iter() {
            draft.lift(gang);
        }
        for &gang in lifted.iter() {
            if let Some(hint) = &hinted[gang] {
                draft.restore(gang, hint);
            }
        }
        let mut unharmed = Vec::new();
        for (&gang, limit) in lifted.iter().zip(limits) {
            if draft.block(gang).is_none() {
                draft.hurry(gang);
            }
            if draft
                .block(gang)
                .is_some_and(|block| !block.ends_after(limit))
            {
                unharmed.push(gang);
            }
            draft.charge(meter)?;
        }
        let is_no_later = unharmed.len() == lifted.len();
        *lifted = unharmed;
        Ok(draft.keep_if(is_no_later && draft.keeps_caps()))
    }
}
