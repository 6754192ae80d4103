use super::read;

/// The pairs as `M>N`, with `+` or `-` for what is expected, and then the notes.
fn outcome(text: &str) -> Result<String, String> {
    let mut found = Vec::new();
    let notes = read("list", text, 2000, &mut |pair| {
        let sign = pair.expected.map_or("", |holds| if holds { "+" } else { "-" });
        found.push(format!("{}>{}{sign}", pair.laws[0], pair.laws[1]));
        Ok(())
    });
    found.extend(notes.map_err(|fault| format!("{fault:#}"))?);
    Ok(found.join(" "))
}

#[test]
fn one_list_is_read_in_every_form() {
    for text in [
        "1 1234 true\n  2   3",
        "1,1234,TRUE\n2 3\n",
        "1,1234\ttrue\n2,,3",
        "1.0,1234.0,True\n2.0,3.00,\n",
        "1,0;1.234,0;WAHR\n\n;;\n2,0;3,0;\n",
        "\"1\",\"1,234\",\"true\"\n\"2\", \"3\", \"\"",
        "1\t1,234\ttrue\n2\t3\t\ta remark",
        "1;1\u{a0}234;yes\n'2;3.0E+00",
        ",,\n,1,1234,true,\"two\nlines\"\n,2,3,,",
        "# it's \"a comment\n####\n1|1234|true\n2|3|unknown",
        "Expected,Conclusion,Hypothesis\nTRUE,1234,1\n,3,2",
        ",hypothesis,conclusion,holds\n0,1,1234,true\n,hypothesis,conclusion,holds\n1,2,3,",
    ] {
        assert_eq!(outcome(text).as_deref(), Ok("1>1234+ 2>3"), "{text}");
    }
}

#[test]
fn a_row_that_is_passed_over_is_reported() {
    for (text, note) in [
        ("\n\nfrom,to\n1,2", "list:3: this row is taken as a heading"),
        (
            "sep=;\nPairs of 2024\nRows;1\n\nfrom;to\n1;2",
            "list:1: this row is taken as a heading, and so are 3 more",
        ),
        ("1,2\n#3,4", "list:2: this row is taken as a comment"),
        ("1,2\nTotal,2", "list:2: this row is taken as a total"),
    ] {
        assert_eq!(outcome(text), Ok(format!("1>2 {note}")));
    }
}

#[test]
fn a_damaged_row_is_an_error_wherever_it_stands() {
    for (row, cause) in [
        ("#DIV/0!;1", "a spreadsheet's error"),
        ("#N/A;#N/A", "a spreadsheet's error"),
        ("###;1", "no number"),
        ("1.5;2.5", "no number"),
        ("-1;2", "no number"),
        ("x1;2", "no number"),
        ("1.23E+03;2", "no number"),
        ("1.000;2", "law 1 or law 1000"),
        ("1,234;", "two laws"),
        ("7", "two laws"),
        ("1;2001", "no law 2001"),
        ("1;2;3", "not `3`"),
        ("1;2;true;\"open", "not closed"),
    ] {
        for (text, line) in [(format!("{row}\n1;2\n3;4"), 1), (format!("1;2\n\n{row}\n3;4"), 3)] {
            let fault = outcome(&text).unwrap_err();
            assert!(
                fault.starts_with(&format!("list:{line}: ")) && fault.contains(cause),
                "{fault}"
            );
        }
    }
}

#[test]
fn a_list_without_a_pair_is_an_error() {
    for text in ["", "hypothesis,conclusion\n", "# 1 2\n,,\n", "one,two\nthree,four"] {
        assert!(outcome(text).unwrap_err().contains("holds no pair"), "{text}");
    }
}
