//! Which places the runs of a pool hold. They are counted from the runs, so that no tally can drift.

use super::{Recruit, Study, Version};
use crate::error::Result;
use crate::secret::Secret;
use orbital_app::definition::QuotaCounts;
use orbital_app::item::Levels;
use orbital_app::progress::Kind;
use orbital_app::sequence::{Held, Place};
use sqlx::SqliteConnection;
use sqlx::types::Json;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// Someone who wants to start.
pub struct Arrival {
    pub study: Study,
    pub version: Arc<Version>,
    pub kind: Kind,
    pub link: Option<Secret>,
    pub recruit: Option<Recruit>,
    pub in_lab: bool,
}

/// The runs of a study and kind that hold a place, given the time since which a silent one no longer does.
macro_rules! of_holders {
    ($columns:literal, $rest:literal) => {
        concat!(
            "SELECT ",
            $columns,
            " FROM participants WHERE study_id = ? AND kind = ? AND exclusion_reason IS NULL ",
            "AND stage != 'screened_out' AND (stage = 'finished' OR seen_at >= ?) ",
            $rest
        )
    };
}

/// A count reads every run, so arrivals who come in one group share it. It holds while only they write.
pub(super) struct Places {
    counted_for: (i64, Kind),
    active_since: i64,
    pub held: Held,
    finished: u32,
    /// The turns at drawing rows that are held, for the groups that were asked about.
    turns: HashMap<Levels, HashSet<u32>>,
}

pub(super) fn quota(arrival: &Arrival) -> Option<u32> {
    arrival.version.definition().recruitment.quota.filter(|_| matches!(arrival.kind, Kind::Live | Kind::Simulated))
}

impl Places {
    pub async fn count(db: &mut SqliteConnection, arrival: &Arrival, now: i64) -> Result<Self> {
        let active_since = arrival.version.definition().recruitment.active_since(now);
        let query =
            sqlx::query_as(of_holders!("levels, block_order, count(*), sum(stage = 'finished')", "GROUP BY 2, 1"));
        let rows: Vec<(Json<Levels>, Option<u32>, u32, u32)> =
            query.bind(arrival.study.id).bind(arrival.kind.as_str()).bind(active_since).fetch_all(db).await?;
        let finished = rows.iter().map(|row| row.3).sum();
        let held = rows
            .into_iter()
            .map(|(Json(group), order, held, _)| (Place { group, block_order: order.map(|row| row as usize) }, held))
            .collect();
        Ok(Self {
            counted_for: (arrival.version.id, arrival.kind),
            active_since,
            held,
            finished,
            turns: HashMap::new(),
        })
    }

    pub fn are_those_of(&self, arrival: &Arrival) -> bool {
        self.counted_for == (arrival.version.id, arrival.kind)
    }

    pub fn are_full(&self, arrival: &Arrival) -> bool {
        let taken = match arrival.version.definition().recruitment.quota_counts {
            QuotaCounts::Started => self.held.values().sum(),
            QuotaCounts::Finished => self.finished,
        };
        quota(arrival).is_some_and(|quota| taken >= quota)
    }

    /// Gives the lowest turn that no one in the place's group holds, so that a drop-out's rows are drawn again.
    pub async fn take(&mut self, db: &mut SqliteConnection, arrival: &Arrival, place: &Place) -> Result<usize> {
        *self.held.entry(place.clone()).or_default() += 1;
        if arrival.version.definition().sets.iter().all(|set| set.draw.is_none()) {
            return Ok(0);
        }
        if !self.turns.contains_key(&place.group) {
            let query = sqlx::query_scalar(of_holders!("json_group_array(turn)", "AND levels = ?"));
            let query = query.bind(arrival.study.id).bind(arrival.kind.as_str()).bind(self.active_since);
            let Json(held) = query.bind(Json(&place.group)).fetch_one(db).await?;
            self.turns.insert(place.group.clone(), held);
        }
        let held = self.turns.entry(place.group.clone()).or_default();
        Ok((0..).find(|turn| held.insert(*turn)).unwrap_or(0) as usize)
    }
}
