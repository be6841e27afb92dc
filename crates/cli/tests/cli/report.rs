//! Reports, from awkward results too.

use crate::support::{GROWTH, WorkFolder, assert_has, printed};

const HOSTILE: &str = "<script>alert(1)</script> & 50% \\input{x} |#_";

fn awkward() -> WorkFolder {
    let work = WorkFolder::with(&format!(
        "{GROWTH}replicas: 2\nlabel: '=1+1 {HOSTILE}'\nsweep: {{model.d_over_f: {{from: 10, to: 200, count: 20}}}}\nreport:\n  title: '{HOSTILE}'\n  figures:\n\
         \x20   - {{name: one-point, x: model.d_over_f, y: width, where: {{model.d_over_f: 10}}, x_scale: log, fit: power}}\n\
         \x20   - {{name: all-equal, x: model.d_over_f, y: sites, series: label, table: true, y_label: '{HOSTILE}'}}\n\
         \x20   - {{name: zeros, x: model.d_over_f, y: model.d_over_f - 10, y_scale: log}}\n\
         \x20   - {{name: only-zeros, x: model.d_over_f, y: 0 * width, y_scale: log}}\n\
         \x20   - {{name: many, x: time, y: island_density, width: double}}\n\
         \x20   - {{name: nothing, x: time, y: efficiency_modelled}}\n"
    ));
    work.parkmc("run w.yaml", 0);
    work
}

#[test]
fn awkward_plots_are_drawn_and_text_stays_text() {
    let work = awkward();
    for name in ["one-point", "all-equal", "zeros", "only-zeros", "many"] {
        let svg = work.read(&format!("reports/w/figures/{name}.svg"));
        assert!(
            !svg.contains("NaN")
                && !svg.contains("inf")
                && !svg.contains("2147483647")
                && !svg.contains("<script")
                && svg.matches("<text").count() >= 6,
            "{name}"
        );
        let file = |ending: &str| std::fs::read(work.path(&format!("reports/w/figures/{name}.{ending}"))).unwrap();
        assert!(
            file("png").starts_with(b"\x89PNG") && file("pdf").windows(9).any(|bytes| bytes == b"/FontFile"),
            "{name}"
        );
    }
    assert_eq!(work.read("reports/w/figures/many.svg").matches("> = ").count(), 20, "each series is in the legend");
    assert_has(
        &work.read("reports/w/index.html"),
        &["One point at or below zero", "No finished run has the values", "&lt;script&gt;"],
    );
    assert!(!work.read("reports/w/index.html").contains("<script"));
    assert_has(&work.read("reports/w/tables/all-equal-values.tex"), &["\\toprule", "50\\% $\\backslash$input\\{x\\}"]);
    assert_has(&work.read("reports/w/figures/all-equal.csv"), &["\n'=1+1 "]);
}

#[test]
fn numbers_among_words_on_an_axis_keep_their_own_names() {
    let work = WorkFolder::with(&format!(
        "{GROWTH}engine: relaxation\nsweep: {{engine.domains: [2, [2, 3], 8]}}\nreport: {{figures: [{{name: n, x: engine.domains, y: domains}}]}}"
    ));
    work.parkmc("run w.yaml", 0);
    assert_has(&work.read("reports/w/figures/n.csv"), &["found,2,0,2,", "found,2×3,0,6,", "found,8,0,8,"]);
}

#[test]
fn reports_are_redrawn_from_one_folder_or_several() {
    let work = WorkFolder::with(&format!("{GROWTH}replicas: 2\nreport: {{figures: [{{name: w, x: time, y: width}}]}}"));
    work.parkmc("run w.yaml --results a", 0);
    work.parkmc("run w.yaml --results b --no-report --set seed=2", 0);
    work.parkmc("report a --report again", 0);
    assert_eq!(work.read("again/index.html"), work.read("reports/w/index.html"));
    work.parkmc("report a b --report both", 0);
    assert_has(&work.read("both/index.html"), &["a/index.html", "b/index.html"]);
    work.parkmc("report a b --report merged --workflow w.yaml", 0);
    assert_has(&work.read("merged/figures/w.csv"), &["\na,found,", "\nb,found,"]);
}

/// `PARKMC_BROWSER` names a Chromium, as it does in CI. Without it there is no browser to ask.
#[test]
fn the_page_fits_a_phone_and_a_desktop_in_a_real_browser() {
    let Ok(browser) = std::env::var("PARKMC_BROWSER") else { return eprintln!("skipped: PARKMC_BROWSER is not set") };
    let work = awkward();
    let probe = "<script>onload = () => document.title = [...document.querySelectorAll('iframe')].map(({contentWindow: w}) => \
        `overflow ${w.document.documentElement.scrollWidth > w.innerWidth}, drawn ${[...w.document.querySelectorAll('svg')].filter(s => s.clientWidth > 250).length}, \
        fetched ${w.performance.getEntriesByType('resource').length};`).join(' ')</script>";
    work.write("frames.html", format!("{probe}<iframe width=360 src=reports/w/index.html></iframe><iframe width=1200 src=reports/w/index.html></iframe>"));
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync \
        --allow-file-access-from-files --user-data-dir=profile --dump-dom";
    // Chromium's sandbox refuses to start as root.
    let as_root = printed(&work.command("id", "-u").output().unwrap(), 0).trim() == "0";
    let page = work
        .command(&browser, flags)
        .args(as_root.then_some("--no-sandbox"))
        .arg(format!("file://{}", work.path("frames.html").display()))
        .output();
    assert_has(
        &printed(&page.unwrap(), 0),
        &["<title>overflow false, drawn 5, fetched 0; overflow false, drawn 5, fetched 0;</title>"],
    );
}
