//! Columns, lines and URIs.

use serde_json::json;

use super::{URI, ask_everything, capable, codes, hover, start};
use crate::client::{Client, at, change, frame, range};

#[test]
fn columns_count_what_was_agreed() {
    for (offered, chosen, column) in [
        (json!(null), "utf-16", 10),
        (json!(["utf-8"]), "utf-8", 13),
        (json!(["utf-32", "utf-16"]), "utf-32", 9),
    ] {
        let (mut client, result) =
            Client::start(json!({"capabilities": {"general": {"positionEncodings": offered}}}));
        assert_eq!(result["capabilities"]["positionEncoding"], chosen);
        assert_eq!(
            client.open(URI, "λ𝑥. succ true")[0]["range"],
            range((0, column), (0, column + 4))
        );
        client.send(&change(URI, 1, (0, column), (0, column + 4), "𝑥"));
        assert_eq!(client.diagnostics(URI), [json!(null); 0]);
    }
}

#[test]
fn edits_beside_and_inside_an_emoji_keep_the_columns() {
    let mut client = start(json!({}));
    client.open(URI, "{-😀-} succ true");
    for (version, (column, error)) in [(4, 13), (2, 14), (4, 15)].into_iter().enumerate() {
        client.send(&change(URI, version, (0, column), (0, column), "x"));
        assert_eq!(client.diagnostics(URI)[0]["range"], range((0, error), (0, error + 4)));
    }
    let half_a_pair = frame(&change(URI, 9, (0, 2), (0, 2), "PLACES")).replace("PLACES", "\\ud83d");
    client.write(half_a_pair);
    assert_eq!(client.diagnostics(URI)[0]["range"], range((0, 16), (0, 20)));
}

#[test]
fn a_position_past_the_end_is_clamped() {
    let mut client = start(json!({}));
    client.open(URI, "succ 41\r\n1");
    assert!(hover(&mut client, URI, (0, 1_000_000)).starts_with("41 : int"));
    client.send(&change(URI, 1, (0, 1_000_000), (0, 2_000_000), " + 2"));
    client.send(&change(URI, 2, (500, 0), (400, 7), "0"));
    assert!(hover(&mut client, URI, (0, 8)).contains("Value: 44"));
    assert!(hover(&mut client, URI, (9999, 0)).starts_with("10 : int"));
    ask_everything(&mut client, URI, (4_000_000_000, 4_000_000_000));
}

#[test]
fn lines_end_as_the_protocol_says_and_formatting_keeps_their_ends() {
    let mut client = start(json!({}));
    let found = client.open(URI, "\u{feff}a =1 -- \u{2028}\u{c}\r\nb = 2\rsucc true\n");
    assert_eq!(found[0]["range"], range((2, 5), (2, 9)));
    let edits = client.request(
        "textDocument/formatting",
        json!({"textDocument": {"uri": URI}, "options": {"tabSize": 2, "insertSpaces": true}}),
    );
    assert_eq!(edits, json!([{"range": range((0, 4), (0, 4)), "newText": " "}]));
}

#[test]
fn every_kind_of_uri_is_answered_as_it_was_spelt() {
    let mut client = start(capable());
    for uri in [
        "untitled:Untitled-1",
        "file:///c%3A/a.epcf",
        "file:///a b/λ.epcf",
        "file:///a%20b/%CE%BB%CE%BB.EPCF",
    ] {
        let found = client.open(uri, "f = 1\nf f");
        assert_eq!(
            (codes(&found), &found[0]["relatedInformation"][0]["location"]["uri"]),
            (vec!["type-mismatch"], &json!(uri))
        );
        let mut rename = at(uri, (0, 0));
        rename["newName"] = json!("g");
        assert_eq!(
            client.request("textDocument/rename", rename)["changes"][uri].as_array().unwrap().len(),
            3
        );
        client.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
        assert!(client.diagnostics(uri).is_empty());
    }
}

#[test]
fn a_comment_over_three_lines_is_one_token_a_line() {
    let mut client = start(json!({}));
    client.open(URI, "1 {- a\r\n𝑥b\nc -} + 2");
    let tokens = client.request("textDocument/semanticTokens/full", at(URI, (0, 0)));
    let places: Vec<_> =
        tokens["data"].as_array().unwrap().chunks(5).map(|token| json!(token[..3])).collect();
    assert_eq!(json!(places), json!([[0, 0, 1], [0, 2, 4], [1, 0, 3], [1, 0, 4], [0, 7, 1]]));
}
