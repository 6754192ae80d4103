//! The library's errors and warnings as Python's.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use unfail::{Error, ErrorKind, Warning};

pyo3::import_exception!(unfail._errors, InputError);
pyo3::import_exception!(unfail._errors, CertificateError);

/// The arguments of an `InputWarning`.
pub type Slip = (String, String, Option<String>, Option<usize>, Option<usize>);

pub fn slip(warning: &Warning) -> Slip {
    let (message, help) = (warning.message().to_owned(), warning.help().map(str::to_owned));
    (warning.to_string(), message, help, warning.line(), warning.column())
}

/// This needs no GIL.
pub fn raise(error: Error) -> PyErr {
    let arguments = (error.to_string(), error.message().to_owned(), error.line(), error.column());
    match error.kind() {
        ErrorKind::Internal => bug(error.message()),
        ErrorKind::Rejected => CertificateError::new_err(arguments),
        _ => InputError::new_err(arguments),
    }
}

pub fn refuse(message: String) -> PyErr {
    InputError::new_err((message.clone(), message))
}

fn bug(cause: &str) -> PyErr {
    PyRuntimeError::new_err(format!("this is a bug in Unfail: {cause}"))
}

/// Makes a panic an exception that `except Exception` catches.
pub fn guard<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        Err(bug(text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")))
    })
}
