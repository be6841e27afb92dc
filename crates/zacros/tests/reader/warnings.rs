//! Nothing that is not acted on is passed over in silence.

use crate::support::Folder;

fn warnings(folder: &Folder) -> Vec<String> {
    let translation = folder.translate().unwrap();
    let all = [translation.warnings, translation.warnings_of_times, translation.warnings_if_exact].concat();
    all.into_iter().map(|warning| warning.cause).collect()
}

#[test]
fn a_plain_model_has_none() {
    assert_eq!(
        warnings(&Folder::of("zgb").changed("simulation", "finish", "event_report off\nno_restart\nfinish")),
        [""; 0]
    );
}

#[test]
fn each_ignored_keyword_is_named() {
    let more = "enable_stiffness_scaling\ncheck_every 100\nevent_report on\nsnapshots on time 1\n\
                process_statistics on event 5\nfinish\nmax_steps 5";
    let folder = Folder::of("zgb").changed("simulation", "finish", more).changed(
        "mechanism",
        "end_step",
        "stiffness_scalable\npe_ratio 2\nend_step",
    );
    let all = warnings(&folder).join("\n");
    let keywords = "enable_stiffness_scaling check_every event_report snapshots process_statistics max_steps stiffness_scalable pe_ratio";
    keywords.split(' ').for_each(|keyword| assert!(all.contains(&format!("`{keyword}")), "{keyword}: {all}"));
}

#[test]
fn the_guesses_are_told_once() {
    let folder = Folder::of("oxidation").changed("energetics", "2 O* 1\n    3 O* 1", "& & &\n    2 O* 1");
    let [warning] = &warnings(&folder)[..] else { panic!("{:?}", warnings(&folder)) };
    assert!(!warning.contains('&'), "{warning}");
    assert_eq!(warning.matches("counter-clockwise").count(), 1);
}
