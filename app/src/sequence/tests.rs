use super::*;
use crate::item::{Item, Levels, Purpose};
use crate::materials::Materials;
use crate::seed::rng;
use crate::testing::{dealt, paper, study};
use rand::Rng;
use std::collections::{HashMap, HashSet};

const SET: &str = "[[trial_sets]]\nname = \"s\"\nfile = \"t.csv\"\nresponse = \"choice\"\noptions = [\"l\", \"r\"]\n";
const CHART: &str = "[[factors]]\nname = \"chart\"\n";

fn items<'a>(materials: &'a Materials, sequence: &Sequence) -> Vec<&'a Item> {
    sequence.stimuli.iter().map(|number| &materials.items[*number]).collect()
}

fn texts(materials: &Materials, sequence: &Sequence) -> Vec<String> {
    items(materials, sequence).iter().map(|item| item.stimulus()).collect()
}

#[test]
fn the_default_study_is_dealt_whole_evenly_and_differently() {
    let materials = paper();
    for leader in ["sl", "or"] {
        let mirrored = materials
            .with_purpose(Purpose::Trial)
            .filter(|(_, item)| item.levels["leader"] == leader && item.columns["mirrored"] == "1");
        assert_eq!(mirrored.count(), 18);
    }
    let (mut held, mut seen) = (Held::new(), HashSet::new());
    for seed in 0..64 {
        let place = Place::choose(&materials.definition, &held, &mut rng(seed, ""));
        let sequence = deal(materials, &place, 0, &mut rng(seed, ""));
        assert_eq!(sequence, deal(materials, &place, 0, &mut rng(seed, "")));
        *held.entry(place).or_default() += 1;
        assert_eq!(sequence.stimuli.iter().collect::<HashSet<_>>().len(), 72);
        for block in items(materials, &sequence).chunks(9) {
            assert!(
                ["leader", "labels", "task"]
                    .iter()
                    .all(|factor| block.iter().all(|item| item.levels[*factor] == block[0].levels[*factor]))
            );
        }
        assert!(seen.insert(sequence.stimuli));
    }
    assert_eq!(held.into_values().collect::<Vec<_>>(), [8; 8]);
}

/// Three charts in blocks, three lists that rotate three items over them, and two aids between.
fn rotated() -> Materials {
    let mut table = "text,item,chart,aid,list\n".to_owned();
    for (item, chart, aid) in (0..18).map(|n| (n % 3, n / 3 % 3, n / 9)) {
        table += &format!("{item}-{chart}-{aid},i{item},c{chart},a{aid},L{}\n", (item + chart) % 3);
    }
    study(&format!("{CHART}[[factors]]\nname = \"aid\"\nbetween = true\n{SET}block_by = \"chart\"\n"), &table)
}

#[test]
fn a_participant_gets_one_list_and_one_between_level() {
    let materials = rotated();
    for seed in 0..20 {
        let (place, sequence) = dealt(&materials, seed);
        let items = items(&materials, &sequence);
        assert!(
            items
                .iter()
                .all(|item| item.levels["aid"] == place.group["aid"] && item.levels["list"] == place.group["list"])
        );
        let distinct = |part: fn(&Item) -> &String| items.iter().map(|item| part(item)).collect::<HashSet<_>>().len();
        assert_eq!((items.len(), distinct(|item| &item.item), distinct(|item| &item.levels["chart"])), (3, 3, 3));
    }
}

#[test]
fn with_drop_outs_and_refilling_finished_runs_are_even_over_groups_and_orders_together() {
    let definition = rotated().definition;
    for seed in 0..10 {
        let (rng, mut held, mut under_way, mut finished) = (&mut rng(seed, ""), Held::new(), Vec::new(), Held::new());
        while finished.values().sum::<u32>() < 72 {
            while held.values().sum::<u32>() < 72 && under_way.len() < 15 {
                let place = Place::choose(&definition, &held, rng);
                *held.entry(place.clone()).or_default() += 1;
                under_way.push(place);
            }
            let place = under_way.swap_remove(rng.random_range(0..under_way.len()));
            if rng.random_bool(0.3) {
                *held.get_mut(&place).unwrap() -= 1
            } else {
                *finished.entry(place).or_default() += 1
            }
        }
        assert_eq!(finished.into_values().collect::<Vec<_>>(), [2; 36]);
    }
}

#[test]
fn groups_and_orders_are_each_even_before_all_places_are_used() {
    let (definition, mut held) = (rotated().definition, Held::new());
    for seed in 0..6 {
        *held.entry(Place::choose(&definition, &held, &mut rng(seed, ""))).or_default() += 1;
    }
    assert_eq!(held.keys().map(|place| &place.group).collect::<HashSet<_>>().len(), 6);
    assert_eq!(held.keys().map(|place| place.block_order).collect::<HashSet<_>>().len(), 6);
}

#[test]
fn drawn_rows_differ_within_a_turn_and_are_even_over_turns() {
    let table: String = (0..14).map(|row| format!("t{row},c{}\n", row % 2)).collect();
    let materials = study(&format!("{CHART}{SET}draw = 3\n"), &format!("text,chart\n{table}"));
    let mut shown = HashMap::<usize, u32>::new();
    for turn in 0..14 {
        let sequence = deal(&materials, &Place::default(), turn, &mut rng(turn as u64, ""));
        assert_eq!(sequence.stimuli.iter().collect::<HashSet<_>>().len(), 6);
        assert_eq!(items(&materials, &sequence).iter().filter(|item| item.levels["chart"] == "c0").count(), 3);
        sequence.stimuli.iter().for_each(|number| *shown.entry(*number).or_default() += 1);
    }
    assert_eq!(shown.into_values().collect::<Vec<_>>(), [6; 14]);
}

#[test]
fn an_unshuffled_table_keeps_its_order_and_catch_trials_open_no_block() {
    let table = "text,chart,role,answer\nk,,catch,l\na,x,,\nb,y,,\nm,,catch,l\nc,x,,\nd,y,,\n";
    let kept = study(&format!("{CHART}{SET}shuffle = false\n"), table);
    assert_eq!(texts(&kept, &dealt(&kept, 1).1).concat(), "kabmcd");
    let blocked = study(&format!("{CHART}{SET}block_by = \"chart\"\nrepetitions = 2\n"), table);
    for seed in 0..20 {
        let (sequence, mut blocks) = (dealt(&blocked, seed).1, Blocks::default());
        let numbers: Vec<usize> = items(&blocked, &sequence).iter().map(|item| blocks.next(&blocked, item)).collect();
        assert_eq!(numbers, [1, 1, 1, 1, 1, 2, 2, 2, 2, 2]);
    }
}

#[test]
fn jitter_stays_in_its_span_and_is_the_same_after_a_reload() {
    let materials = study(&format!("{SET}gap_ms = [500, 900]\n"), "text\na\n");
    let gap = |seed, trial| Timing::of(&materials.definition.sets[0], &materials.items[0], seed, trial).gap.unwrap();
    let gaps: Vec<f64> = (1..=200).map(|trial| gap(7, trial)).collect();
    assert!(
        gaps.iter().all(|gap| (500.0..=900.0).contains(gap))
            && gaps.iter().any(|gap| *gap < 550.0)
            && gaps.iter().any(|gap| *gap > 850.0)
    );
    assert!(gap(7, 1) == gaps[0] && gap(8, 1) != gaps[0]);
}

fn stairs(rule: &str) -> Materials {
    let table: String = (1..=40).map(|level| format!("t,l,{level}\n")).collect();
    study(&format!("{SET}staircase = {{ column = \"level\", {rule} }}\n"), &format!("text,answer,level\n{table}"))
}

/// The levels that were shown, and the staircase at its end.
fn climb(materials: &Materials, mut is_right: impl FnMut(f64) -> bool) -> (Vec<f64>, staircase::Staircase) {
    let Sequence { mut stimuli, mut staircases } = dealt(materials, 1).1;
    let mut levels = Vec::new();
    while let Some(number) = stimuli.get(levels.len()) {
        let level = materials.items[*number].step.unwrap();
        levels.push(level);
        staircase::advance(
            materials,
            &Levels::new(),
            1,
            (&mut stimuli, &mut staircases),
            levels.len(),
            is_right(level),
        );
    }
    (levels, staircases.remove(0))
}

#[test]
fn a_staircase_takes_the_steps_worked_out_by_hand() {
    let mut answers = "++++-+-++-".chars();
    let (levels, end) = climb(&stairs("down = 2, up = 1, reversals = 3"), |_| answers.next().unwrap() == '+');
    assert_eq!(levels, [40.0, 40.0, 39.0, 39.0, 38.0, 39.0, 39.0, 40.0, 40.0, 39.0]);
    assert_eq!((end.threshold(), end.reversals), (Some(39.5), vec![38.0, 40.0, 39.0]));
    let (levels, end) = climb(&stairs("down = 1, max_trials = 45"), |_| true);
    assert_eq!((levels.len(), levels[44], end.threshold()), (45, 1.0, None));
}

#[test]
fn two_down_one_up_finds_the_level_of_71_percent() {
    let (materials, rng) = (stairs("down = 2, up = 1, reversals = 40, max_trials = 500"), &mut rng(1, ""));
    // The chance of a right answer is 0.5 + 0.5 / (1 + exp((30 - level) / 2)), which is the root of 0.5 at 29.3.
    let mut run = || {
        climb(&materials, |level| rng.random_bool(0.5 + 0.5 / (1.0 + ((30.0 - level) / 2.0).exp())))
            .1
            .threshold()
            .unwrap()
    };
    let mean = (0..30).map(|_| run()).sum::<f64>() / 30.0;
    assert!((mean - 29.3).abs() < 0.6, "{mean}");
}
