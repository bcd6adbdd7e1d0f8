//! The code actions "Translate to EAM" and "Run on EAM".

use serde_json::{Value, json};

use super::{ADD, URI, capable, command, start};
use crate::client::{Client, range};

/// Invokes the action on `add 5 1`, selected less than exactly.
fn invoke(client: &mut Client, title: &str) -> Value {
    let params = json!({"textDocument": {"uri": URI}, "range": range((1, 7), (1, 13)), "context": {"diagnostics": []}});
    let actions = client.request("textDocument/codeAction", params);
    let action =
        actions.as_array().unwrap().iter().find(|action| action["title"] == title).unwrap();
    client.request(
        "workspace/executeCommand",
        if action["command"].is_object() { action["command"].clone() } else { action.clone() },
    )
}

#[test]
fn a_run_is_returned_and_told() {
    for capabilities in [capable(), json!({})] {
        let mut client = start(capabilities);
        client.open(URI, &format!("{ADD}succ (add 5 1)"));
        assert_eq!(
            invoke(&mut client, "Run on EAM"),
            json!({"outcome": "value", "value": "6", "steps": "124"})
        );
        let told = client.wait_for(|message| message["method"] == "window/showMessage");
        assert_eq!(told["params"]["message"], "`add 5 1` runs to 6 in 124 steps.");
    }
}

#[test]
fn a_listing_opens_from_a_private_folder_that_goes_at_exit() {
    let mut client = start(capable());
    client.open(URI, &format!("{ADD}succ (add 5 1)"));
    let result = invoke(&mut client, "Translate to EAM");
    assert_eq!(result["machine_type"], "int");
    let shown = client.wait_for(|message| message["method"] == "window/showDocument");
    let path = tower_lsp::lsp_types::Url::parse(shown["params"]["uri"].as_str().unwrap())
        .unwrap()
        .to_file_path()
        .unwrap();
    assert_eq!(
        (std::fs::read_to_string(&path).unwrap(), path.file_name().unwrap().to_str()),
        (result["text"].as_str().unwrap().to_owned(), Some("machine-1.eam"))
    );
    #[cfg(unix)]
    assert_eq!(
        std::os::unix::fs::PermissionsExt::mode(
            &path.parent().unwrap().metadata().unwrap().permissions()
        ) & 0o777,
        0o700
    );

    client.send(&json!({"jsonrpc": "2.0", "id": shown["id"], "result": {"success": false}}));
    let told = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(told["params"]["message"].as_str().unwrap().ends_with(path.to_str().unwrap()));
    client.input = None;
    client.exit_status();
    assert!(!path.parent().unwrap().exists());
}

#[test]
fn what_cannot_be_done_is_refused_with_the_reason() {
    let mut client = start(capable());
    client.open(URI, "λx. succ x\n\n");
    for (params, reason) in [
        (command("epcf.run", URI, (0, 4)), "it waits for `x`"),
        (command("epcf.run", URI, (2, 0)), "There is no term here"),
        (command("epcf.run", "file:///other.epcf", (0, 0)), "not open"),
        (command("epcf.nothing", URI, (0, 0)), "no command"),
        (json!({"command": "epcf.run", "arguments": [7]}), "The argument must be"),
    ] {
        let id = client.ask("workspace/executeCommand", params);
        assert!(
            client.response(id)["error"]["message"].as_str().unwrap().contains(reason),
            "{reason}"
        );
    }
}
