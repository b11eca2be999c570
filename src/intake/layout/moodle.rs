//! Moodle: `NAME_PARTICIPANT_assignsubmission_PLUGIN`, as a folder or followed by `_FILE`.

use super::{Item, Label, Role, is_number};

pub(super) fn labels(items: &[&Item]) -> Vec<Option<Label>> {
    let mut labels: Vec<_> = items.iter().map(|item| label(&item.name)).collect();
    // Under anonymous marking everybody is called "Participant", in the course's language.
    let mut all = labels.iter().flatten();
    let is_one_name = all.next().is_some_and(|first| {
        all.clone().all(|other| other.name == first.name) && all.any(|other| other.id != first.id)
    });
    for label in labels.iter_mut().flatten() {
        let name = label.name.as_deref().unwrap_or_default();
        label.receipt.anonymous = name == "Participant" || (is_one_name && !name.contains(' '));
    }
    labels
}

fn label(name: &str) -> Option<Label> {
    let (owner, rest) = name.split_once("_assignsubmission_")?;
    let (plugin, file) = rest.split_once('_').unwrap_or((rest, ""));
    // The default group has no number.
    let (name, id) = owner.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((owner, owner));
    let role = if plugin.starts_with("onlinetext") { Role::TextBox } else { Role::Upload };
    Some(Label {
        id: id.to_owned(),
        name: Some(name.to_owned()),
        file: file.to_owned(),
        role,
        ..Label::default()
    })
}
