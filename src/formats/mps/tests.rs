//! The meaning of MPS texts.

use super::Writer;
use crate::Model;
use crate::formats::Notices;
use crate::formats::tests::{Format, INF};

fn read(text: &str) -> Result<(Model, String), String> {
    Format::Mps.read(text)
}

/// One row and one column, then `rest` from line 6.
fn small(rest: &str) -> String {
    format!("ROWS\n N obj\n L r\nCOLUMNS\n x obj 1 r 2\n{rest}\nENDATA\n")
}

#[test]
fn every_bound_type_has_its_meaning() {
    for (lines, lower, upper, notice) in [
        ("UP b x 4", 0.0, 4.0, ""),
        ("up x 0", 0.0, 0.0, ""),
        ("UP b x -4", -INF, -4.0, "negative upper"),
        ("UP b x -4\nLO b x 0", 0.0, -4.0, ""),
        ("LO b x -1e20\nUP b x Infinity", -INF, INF, ""),
        ("FX b x 1D1", 10.0, 10.0, ""),
        ("FR b x", -INF, INF, ""),
        ("FR x 0", -INF, INF, ""),
        ("UP b x 4\nMI b x 0", -INF, 4.0, ""),
        ("UP b x 4\nPL b x", 0.0, INF, "the later counts"),
        ("BV b x", 0.0, 1.0, "relaxed"),
        ("LI b x 2", 2.0, INF, "relaxed"),
        ("UI b x 7", 0.0, 7.0, "relaxed"),
        ("LO b x 2\nSC b x 7", 0.0, 7.0, "semi-continuous"),
        ("UP b x 4\nUP other x 5", 0.0, 4.0, "'other' on line 8"),
    ] {
        let (model, notices) = read(&small(&format!("BOUNDS\n{lines}"))).unwrap();
        assert_eq!((model.col_lower[0], model.col_upper[0]), (lower, upper), "{lines}");
        assert!(notices.contains(notice) && notices.is_empty() == notice.is_empty(), "{lines}: {notices}");
    }
}

#[test]
fn ranges_follow_the_row_type_and_the_sign() {
    for (kind, range, bounds) in
        [("L", -2, (3.0, 5.0)), ("G", -2, (5.0, 7.0)), ("E", 2, (5.0, 7.0)), ("E", -2, (3.0, 5.0))]
    {
        let (model, _) = read(&format!("ROWS\n {kind} r\nRANGES\n r {range}\nRHS\n r 5\nENDATA")).unwrap();
        assert_eq!((model.row_lower[0], model.row_upper[0]), bounds);
    }
}

#[test]
fn faults_give_their_line_and_cause() {
    for (rest, expected) in [
        (" y r nan", "6: 'nan' is not a number"),
        (" y r 1e999", "6: '1e999' is not a finite number"),
        (" y r 1 obj", "6: expected a column"),
        (" y r 0\n y r 1", "7: column 'y' has a second entry in row 'r'"),
        (" y r 1\n x r 1", "7: column 'x' appears again"),
        ("RHS\n b r 1 r 2", "7: row 'r' has a second right-hand side"),
        ("RHS\n b r 1\n other s 2", "8: row 's' is not declared"),
        ("RHS\n b r 1e30\nRANGES\n b r 1e30", "9: row 'r' has a range from an infinite"),
        ("BOUNDS\n UP b y 1", "7: column 'y' is not declared"),
        ("BOUNDS\n UP b x", "7: the UP bound of 'x' has no value"),
        ("BOUNDS\n XX b x 1", "7: unknown bound type 'XX'"),
        ("BOUND", "6: unknown section 'BOUND'"),
        ("ROWS", "6: a second ROWS"),
        ("OBJSENSE", "7: OBJSENSE has no value"),
        ("OBJSENSE\n    UP", "7: OBJSENSE must be MIN or MAX"),
        ("QCMATRIX r", "6: section QCMATRIX holds quadratic terms"),
        ("ENDATA\nNAME q\nQUADOBJ", "8: section QUADOBJ"),
    ] {
        let message = read(&small(rest)).unwrap_err();
        assert!(message.starts_with(expected), "{rest}: {message}");
    }
}

#[test]
fn a_fault_in_a_fixed_file_is_not_blamed_on_its_spaced_names() {
    let text = include_str!("../../../tests/data/mps-fixed-names-with-spaces.mps");
    assert!(read(&text.replace("19", "1x")).unwrap_err().starts_with("12: '1x' is not a number"));
}

#[test]
fn a_text_with_two_readings_is_refused() {
    let text = "ROWS\n L  r\n L  s\nCOLUMNS\n    x r 1     s         2\nENDATA\n";
    assert!(read(text).unwrap_err().starts_with("5: this is one model as fixed MPS and another"));
}

#[test]
fn a_hint_yields_to_edited_data() {
    let (model, _) = read(&small("RANGES\n b r 2\n* freepath: upper r 0.001")).unwrap();
    assert_eq!(model.row_upper, [0.0]);
}

#[test]
fn unfit_names_are_replaced_with_a_notice() {
    let (mut model, _) = read(&small(" y r 3\n z r 4")).unwrap();
    model.col_names = ["a b", "a_b", "a\nb"].map(String::from).to_vec().into();
    model.row_names = vec!["obj".into()].into();
    let (text, notices) = Format::Mps.write(&model);
    assert!(notices.contains("('obj' by 'obj~1', and 2 more)"), "{notices}");
    model.col_names = ["a_b~1", "a_b", "a_b~3"].map(String::from).to_vec().into();
    model.row_names = vec!["obj~1".into()].into();
    assert_eq!(read(&text).unwrap().0, model);
}

#[test]
fn a_row_with_crossed_bounds_is_not_written() {
    let (mut model, _) = read(&small("")).unwrap();
    model.row_lower[0] = 1.0;
    assert!(Writer::new(&model, &mut Notices::default()).is_err_and(|cause| cause.contains("row 'r'")));
}
