use fastrand::Rng;

use super::wording::doubt;
use super::*;

type Machine = Vec<State<u8, u8>>;

/// Keys below 4 are cells, whose value 0 has a target. The others are items.
fn random_entry(rng: &mut Rng, key: u8, states: usize) -> Entry<u8, u8> {
    let value = rng.u8(..3) / 2;
    let target = (key < 4 && value == 0).then(|| rng.usize(..states));
    Entry { key, value, target, role: if key < 4 { Role::Cell } else { Role::Item } }
}

fn random_machine(rng: &mut Rng, states: usize, keys: u8) -> Machine {
    let mut machine = vec![Vec::new(); states];
    for state in &mut machine {
        for key in 0..keys {
            if rng.u8(..5) < 2 {
                state.push(random_entry(rng, key, states));
            }
        }
    }
    machine
}

fn slip(rng: &mut Rng, machine: &mut Machine, keys: u8) {
    let (count, key) = (machine.len(), rng.u8(..keys));
    let state = &mut machine[rng.usize(..count)];
    state.retain(|entry| entry.key != key);
    if rng.u8(..4) > 0 {
        state.push(random_entry(rng, key, count));
    }
}

fn shuffled(rng: &mut Rng, machine: &Machine) -> Machine {
    let mut places: Vec<_> = (0..machine.len()).collect();
    rng.shuffle(&mut places);
    let mut result = vec![Vec::new(); machine.len()];
    for (state, &place) in machine.iter().zip(&places) {
        let moved = |entry: &Entry<u8, u8>| Entry { target: entry.target.map(|old| places[old]), ..*entry };
        result[place] = state.iter().map(moved).collect();
        rng.shuffle(&mut result[place]);
    }
    result
}

/// The cost and the mistakes, word for word from the module's table.
fn literal_cost(right: &Machine, answer: &Machine, images: &[Option<usize>]) -> (usize, usize) {
    let weight = |state: &State<u8, u8>| state.iter().filter(|entry| entry.role != Role::Optional).count();
    let copies = |state| images.iter().filter(|&&image| image == Some(state)).count();
    let mut charges = Vec::new();
    for (index, state) in right.iter().enumerate() {
        charges.extend(if copies(index) == 0 { vec![weight(state)] } else { vec![1; copies(index) - 1] });
    }
    for (given, image) in answer.iter().zip(images) {
        let Some(image) = image else {
            charges.push(given.len());
            continue;
        };
        let (mut wrong, mut extra, mut missing) = (0, 0, 0);
        for key in 0..8 {
            let find = |state: &State<u8, u8>| state.iter().find(|entry| entry.key == key).cloned();
            match (find(given), find(&right[*image])) {
                (Some(given), Some(wanted)) => {
                    let astray = given.target.zip(wanted.target).is_some_and(|(given, wanted)| {
                        images[given] != Some(wanted) && (copies(wanted) > 0 || weight(&right[wanted]) == 0)
                    });
                    wrong += usize::from(given.value != wanted.value || astray);
                }
                (Some(entry), None) | (None, Some(entry)) if entry.role == Role::Cell => wrong += 1,
                (Some(_), None) => extra += 1,
                (None, Some(entry)) => missing += usize::from(entry.role == Role::Item),
                (None, None) => {}
            }
        }
        charges.extend(vec![1; wrong + extra.max(missing)]);
    }
    (charges.iter().sum(), charges.iter().filter(|&&charge| charge > 0).count())
}

fn brute_force(right: &Machine, answer: &Machine, images: &mut Vec<Option<usize>>) -> (usize, usize) {
    let Some(state) = answer.get(images.len()) else { return literal_cost(right, answer, images) };
    let is_blank = |index: &usize| right[*index].iter().all(|entry| entry.role == Role::Optional);
    let choices = (0..right.len()).filter(|index| !state.is_empty() || is_blank(index));
    let costs = choices.map(Some).chain([None]).map(|image| {
        images.push(image);
        let cost = brute_force(right, answer, images);
        images.pop();
        cost
    });
    costs.min().unwrap()
}

fn best(right: &Machine, answer: &Machine, effort: Effort) -> (Matching, usize) {
    let outcome = Reference::new(right.clone()).match_states(answer, effort);
    (outcome.best.unwrap(), outcome.floor)
}

#[test]
fn the_cost_is_that_of_brute_force() {
    let mut rng = Rng::with_seed(1);
    for round in 0..400 {
        let (keys, states) = ([2, 4, 7][round % 3], rng.usize(1..=4));
        let mut right = random_machine(&mut rng, states, keys);
        let mut answer = right.clone();
        match rng.u8(..3) {
            0 => answer = random_machine(&mut rng.fork(), rng.usize(1..=4), keys),
            1 if states < 4 => answer.push(answer[0].clone()),
            _ => {}
        }
        (0..rng.usize(..6)).for_each(|_| slip(&mut rng, &mut answer, keys));
        right
            .iter_mut()
            .flatten()
            .filter(|entry| entry.key == 6)
            .for_each(|entry| entry.role = Role::Optional);

        let (found, floor) = best(&right, &answer, Effort::FULL);
        let least = brute_force(&right, &answer, &mut Vec::new());
        assert_eq!((found.cost.entries(), found.cost.mistakes()), least, "{right:?}\n{answer:?}");
        assert_eq!(literal_cost(&right, &answer, &found.images), least);
        assert_eq!(floor, least.0);
        if keys <= 4 {
            assert_eq!(Reference::new(right).faults(&answer, &found.images).len(), least.1);
        }
    }
}

#[test]
fn order_changes_nothing_even_past_the_budget() {
    let mut rng = Rng::with_seed(2);
    let mut unfinished = 0;
    for _ in 0..100 {
        let (right, answer) = (random_machine(&mut rng, 20, 4), random_machine(&mut rng, 20, 4));
        let effort = Effort { steps: 20_000, short_steps: 5_000, ..Effort::FULL };
        let (found, floor) = best(&right, &answer, effort);
        let (again, same_floor) = best(&right, &shuffled(&mut rng, &answer), effort);
        assert_eq!((found.cost, floor), (again.cost, same_floor));
        unfinished += usize::from(floor < found.cost.entries());
    }
    assert!(unfinished > 50, "only {unfinished} searches ran out of steps");
}

#[test]
fn the_floor_of_an_unfinished_search_is_never_above_the_least_cost() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        let (right, answer) = (random_machine(&mut rng, 7, 4), random_machine(&mut rng, 7, 4));
        let (least, _) = best(&right, &answer, Effort::FULL);
        let (found, floor) =
            best(&right, &answer, Effort { steps: rng.usize(..3_000), short_steps: 300, ..Effort::FULL });
        assert!(floor <= least.cost.entries() && least.cost <= found.cost);
    }
}

#[test]
fn prices_keep_the_search_exact() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..150 {
        let right = random_machine(&mut rng, 8, 3);
        let mut answer = shuffled(&mut rng, &right);
        (0..8).for_each(|_| slip(&mut rng, &mut answer, 3));
        let least =
            best(&right, &answer, Effort { short_steps: usize::MAX, ..Effort::FULL }).0.cost.entries();
        let (found, floor) = best(&right, &answer, Effort { short_steps: 0, ..Effort::FULL });
        let size = Reference::new(right).size();
        assert_eq!((found.cost.entries().min(size), floor.min(size)), (least.min(size), least.min(size)));
    }
}

#[test]
fn only_a_cheaper_matching_beats_a_cost() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..200 {
        let right = random_machine(&mut rng, 8, 7);
        let mut answer = shuffled(&mut rng, &right);
        (0..4).for_each(|_| slip(&mut rng, &mut answer, 7));
        let (least, _) = best(&right, &answer, Effort::FULL);
        let beating =
            |cost| Reference::new(right.clone()).match_states(&answer, Effort::FULL.beating(Some(cost)));
        assert_eq!(beating(least.cost).best, None);
        assert_eq!(beating(Cost::floor(least.cost.entries() + 1)).best.unwrap().cost, least.cost);
    }
}

#[test]
fn a_huge_wrong_answer_is_refused_but_a_huge_right_one_is_not() {
    let mut rng = Rng::with_seed(5);
    let link =
        |state: usize| vec![Entry { key: 0, value: 0, target: Some((state + 1) % 3_000), role: Role::Cell }];
    let ring: Machine = (0..3_000).map(link).collect();
    let reference = Reference::new(ring.clone());
    assert_eq!(reference.match_states(&random_machine(&mut rng, 3_000, 4), Effort::FULL).best, None);
    assert_eq!(
        reference.match_states(&shuffled(&mut rng, &ring), Effort::FULL).best.unwrap().cost,
        Cost::ZERO
    );
}

#[test]
fn review_is_asked_for_only_where_the_mark_could_rise() {
    assert!(doubt(10, 8, 40).is_some());
    assert!(doubt(10, 10, 40).is_none());
    assert!(doubt(90, 40, 40).is_none());
}
