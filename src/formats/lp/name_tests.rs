//! That the names of other programs are read whole, and that none is split in silence.

use super::tests::assert_notice;
use crate::formats::tests::{Format, INF};

const GUROBI: &str = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n";
const SCIP: &str = "\\ SCIP STATISTICS\n";
const PULP: &str = "\\* plan *\\\n";

/// As Gurobi and PuLP lay a model out, with `@` for a name.
const SPACED: &str =
    "Minimize\n  2 @ + 5 y\nSubject To\n @: @ + y >= 10\n d: y - @ = 1\nBounds\n @ <= 6\nEnd";
/// As SCIP, HiGHS and OR-Tools do.
const SIGNED: &str =
    "min\n o: +2 @ +5 y\nst\n @: +1 @ +1 y >= +10\n d: +1 y -1 @ = +1\nbounds\n 0 <= @ <= 6\n y <= +inf\nend";
const TIGHT: &str = "min 2@+5y\nst\n@:@+y>=10\nd:y-@=1\nbounds\n@<=6\nend";

fn assert_whole(opening: &str, layout: &str, name: &str, notice: &str) {
    let text = opening.to_owned() + &layout.replace('@', name);
    let (model, notices) = Format::Lp.read(&text).unwrap_or_else(|fault| panic!("{fault}\n{text}"));
    assert_eq!(model.col_names(), [name, "y"], "{text}");
    assert_eq!(model.row_names(), [name, "d"], "{text}");
    assert_eq!([0, 1].map(|row| model.coefficient(row, 0).unwrap()), [1.0, -1.0], "{text}");
    assert_eq!((model.cost, model.col_upper), (vec![2.0, 5.0], vec![6.0, INF]), "{text}");
    assert_notice(&notices, notice);
}

#[test]
fn brackets_hold_anything() {
    let names = "ship[Port-East]|x[1,-2]|t(a+b)|u{a-b}|x[New York]|x[A - B]|x(1, -2)|t[12:00]|q[a>=1]|x[a[1-2]]\
                 |x[1-2](3-4)_b|s[Süd–Ost]|süd(a-b)|p[a\\b]|w[2*x^2]|x_('a-b',_1)";
    for name in names.split('|') {
        for (opening, layout) in [("", SPACED), ("", SIGNED), ("", TIGHT), (GUROBI, SPACED), (SCIP, SIGNED)] {
            assert_whole(opening, layout, name, "");
        }
    }
}

#[test]
fn blanks_part_the_words_of_programs_and_of_files_that_prove_it() {
    let names = "a-b a+b x-1 x+ x- a:b a<=b a=b 1st 2x 1_a 1,2 1.2.3 .5a 2030-01-01T00:00 inf Infinity nan x*z x^2 \
                 [a] /a a\\b -x *a x[a]-b Süd–Ost m²";
    for name in names.split(' ') {
        for (opening, layout) in [(GUROBI, SPACED), (SCIP, SIGNED), (PULP, SPACED), ("", SIGNED)] {
            assert_whole(opening, layout, name, "are read whole");
        }
    }
    let unbounded = "min\n 2 1st + 2nd\nst\n 1st + 2nd >= 1\nend";
    assert_eq!(Format::Lp.read(unbounded).unwrap().0.col_names(), ["1st", "2nd"]);
}

#[test]
fn a_label_may_hold_operators_and_blanks() {
    for (opening, label) in [("", "a-b"), ("", "12:00"), ("", "x<=1"), ("", "2-a"), (SCIP, "New York 1")] {
        let text = format!("{opening}min\n {label}: +1 x\nst\n {label}: +2 x >= 1\nend");
        let (model, notices) = Format::Lp.read(&text).unwrap();
        assert_eq!((&*model.objective_name, &*model.row_names[0], &*notices), (label, label, ""));
        assert_eq!(model.col_names(), ["x"]);
    }
}

#[test]
fn a_word_that_is_split_gets_a_notice_unless_it_is_clearly_a_sum() {
    for (opening, objective, row, columns, notice) in [
        ("", "2 Port-East + y", "Port-East + y", "Port East y", "split into terms"),
        ("", "P1-M1 + P2-M1", "P1-M2 + P2-M2", "P1 M1 P2 M2", "('P1-M1' on line 2)"),
        ("", "a+b + y", "y", "a b y", "('a+b' on line 2)"),
        ("", "1st + 2nd", "1st - 2nd", "st nd", "('1st' on line 2)"),
        (PULP, "1_a + 2_a", "1_a", "_a", "('1_a' on line 3)"),
        (GUROBI, "x + y", "3x + x-y", "x y", "('3x' on line 5)"),
        (GUROBI, "x + y", "c:x+y", "x y", "split into terms"),
        ("", "3e1 + x", "e1 + x", "x e1", "exponent is also the name of a column"),
        ("", "2e+3x", "e + x", "x e", "('2e+3x' on line 2)"),
        ("", "x + a\\b + y", "x", "x a", "a backslash within a word"),
        ("", "2 (x + y)", "z", "(x y) z", "group no terms"),
        ("", "2(x+y)", "z", "(x+y) z", "group no terms"),
        ("", "a( + b)", "a( - b)", "a( b)", "group no terms"),
        ("", "3x + 2y", "2x + 2y", "x y", ""),
        ("", "3x + 2y + 4z", "x + y", "x y z", ""),
        ("", "x + y", "x-y", "x y", ""),
        ("", "x+y", "x+y", "x y", ""),
        ("", "x(1) + x(2)", "x(1)-x(2)", "x(1) x(2)", ""),
        ("", "3 e1 + 2e1 x", "e1", "e1 x", ""),
    ] {
        let text = format!("{opening}min\n {objective}\nst\n {row} >= 1\nend");
        let (model, notices) = Format::Lp.read(&text).unwrap_or_else(|fault| panic!("{fault}\n{text}"));
        assert_eq!(model.col_names().join(" "), columns, "{text}");
        assert_notice(&notices, notice);
    }
}

#[test]
fn a_mistake_does_not_pass_for_a_name() {
    for (text, cause) in [
        ("min\n 2*x + 3*y\nst\n 2*x + 3*y >= 1\nend", "2: '*' has no place"),
        ("min\n 3 x^2\nst\n x >= 1\nend", "2: a quadratic term"),
        ("min\n x+y\nst\n x - y >= 1\nbounds\n x+y <= 4\nend", "6: expected <=, >=, = or free"),
        ("\\ SCIP STATISTICS\nmin\n +1 x + [x^2]/2\nend", "3: a quadratic term"),
        (
            "\\ SCIP STATISTICS\nmin\n +2 12 +1 y\nend",
            "3: expected a name or a sign, but found the number '12'",
        ),
    ] {
        let message = Format::Lp.read(text).unwrap_err();
        assert!(message.starts_with(cause), "{text}: {message}");
    }
}

#[test]
fn a_keyword_in_a_list_is_told_by_its_indent_and_case() {
    for (lists, upper, notice) in [
        ("Binaries\ngen\nx\nEnd", [1.0, 1.0], "read as the column"),
        ("binaries\ngen\nx\nend", [INF, INF], "read as a keyword"),
        ("bin\ngen\n x\nend", [INF, INF], "relaxed"),
    ] {
        let (model, notices) = Format::Lp.read(&format!("min\n 2 gen + x\n{lists}")).unwrap();
        assert_eq!(model.col_upper, upper, "{lists}");
        assert_notice(&notices, notice);
    }
}
