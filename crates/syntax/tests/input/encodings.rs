//! Files as editors save them.

use unfail_syntax::{Diagnostic, DiagnosticKind, ReadOptions, Reading, Source, read_problem};

use crate::structure;

fn read_bytes(bytes: &[u8]) -> Result<Reading, Diagnostic> {
    read_problem(&Source::from_bytes("test", bytes)?, &ReadOptions::default())
}

#[test]
fn every_way_of_saving_gives_the_same_problem() {
    let samples = [
        "# Größe 𝔽\nx · é = x\ngoal: é ≠ x · y\n",
        "% Größe 𝔽\ncnf(a, axiom, 'é' = b).\nfof(g, conjecture,\n a ≠ b).\n",
    ];
    for sample in samples {
        let texts = [
            sample.to_owned(),
            format!("\u{feff}{sample}"),
            sample.replace('\n', "\r\n") + "\u{1a}",
            sample.replace('\n', "\r"),
            sample.replace('\n', "\n\u{feff}"),
            sample.trim_end().to_owned(),
            sample.replace(' ', "\u{a0}"),
            sample.replace(' ', "\t\u{200b}"),
        ];
        let summary = |bytes: &[u8]| {
            let reading = read_bytes(bytes).unwrap_or_else(|fault| panic!("{fault}"));
            let lines: Vec<usize> = reading.problem.formulas.iter().map(|f| f.line).collect();
            (structure(&reading.problem), lines, reading.warnings)
        };
        for text in texts {
            let encodings: [Vec<u8>; 5] = [
                text.clone().into_bytes(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in encodings {
                assert_eq!(summary(&bytes), summary(sample.as_bytes()), "{text:?}");
            }
        }
    }
}

#[test]
fn latin_1_is_silent_in_a_comment_and_warned_of_elsewhere() {
    let reading = read_bytes(b"% Gr\xf6\xdfe\ncnf(a,axiom,a\xa0= b).").unwrap();
    assert_eq!(
        (structure(&reading.problem), reading.warnings.len()),
        (vec!["a = b".to_owned()], 0)
    );
    let reading = read_bytes(b"a \xb7 b\x92 = a").unwrap();
    assert_eq!(structure(&reading.problem), ["'·'(a,'\\''(b)) = a"]);
    assert!(reading.warnings[0].message.contains("Windows-1252"));
}

#[test]
fn decomposed_characters_are_composed_in_the_plain_notation() {
    let reading = read_bytes("e\u{301} =\u{338} é".as_bytes()).unwrap();
    assert_eq!(structure(&reading.problem), ["'é' != 'é'"]);
}

#[test]
fn what_is_not_text_is_refused_with_the_cause() {
    let cases: [(&[u8], &str); 4] = [
        (b"\x1f\x8b\x08\x00", "compressed"),
        (b"a = b\n\0\0\0", "zero byte"),
        (b"\xff\xfea\0=\0b", "cut short"),
        (b"\xff\xfea\0\x00\xd8", "damaged"),
    ];
    for (bytes, cause) in cases {
        let fault = read_bytes(bytes).unwrap_err();
        assert!(
            fault.kind == DiagnosticKind::InputError && fault.message.contains(cause),
            "{fault}"
        );
    }
    let endless = Source::from_reader("zeros", std::io::repeat(0), &Default::default());
    assert!(endless.unwrap_err().message.contains("zero byte"));
}
