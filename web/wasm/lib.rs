//! The prover for the page's worker. It takes one request as JSON, and tells events as it goes.
//! `web/src/protocol.ts` has the types of both.

mod tasks;

use std::cell::RefCell;

use serde_json::{Value, json};

#[link(wasm_import_module = "unfail")]
unsafe extern "C" {
    /// The host reads these bytes before it returns.
    fn emit(start: *const u8, length: usize);
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = RefCell::default();
}

fn tell(event: Value) {
    let text = event.to_string();
    // SAFETY: the bytes are valid throughout the call.
    unsafe { emit(text.as_ptr(), text.len()) }
}

/// Where the host is to write a request of this length.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|bytes| {
        bytes.resize(length, 0);
        bytes.as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn run() {
    std::panic::set_hook(Box::new(|panic| {
        tell(json!({ "type": "error", "text": format!("This is a bug in Unfail: {panic}") }));
    }));
    let request = serde_json::from_slice(&REQUEST.take()).expect("the page's request is valid");
    if let Err(error) = tasks::run(&request) {
        let (line, column, message) = (error.line(), error.column(), error.message());
        // Any other place is in an option.
        let line = line.filter(|_| error.kind() != unfail::ErrorKind::Usage);
        let text = error.to_string();
        tell(
            json!({ "type": "error", "text": text, "message": message, "line": line, "column": column }),
        );
    }
}
