//! Standard input and output, and the ways round tower-lsp 0.20's habits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use tokio_util::sync::CancellationToken;
use tower::ServiceBuilder;
use tower_lsp::jsonrpc::{Request, Response};
use tower_lsp::{LspService, Server};

use crate::outbox::Spellings;
use crate::server::Backend;
use crate::workspace::STACK_BYTES;

/// With tower-lsp's default of 4, a few pending solves would hold up every other request.
const CONCURRENCY: usize = 1 << 16;
/// For replies that are still on their way when the input ends.
const GRACE: Duration = Duration::from_millis(300);

/// Serves until `exit` or the end of the input, and tells whether `shutdown` came first. The caller
/// must then end the process; the workers end with it.
pub fn serve() -> std::io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(STACK_BYTES)
        .build()?;
    let was_shut_down = runtime.block_on(serve_stdio());
    // Reading standard input blocks a thread, which an ordinary shutdown would wait for.
    runtime.shutdown_background();
    Ok(was_shut_down)
}

async fn serve_stdio() -> bool {
    let spellings = Spellings::default();
    let (service, socket) = LspService::build(|client| Backend::new(client, spellings.clone()))
        .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
        .finish();
    let (exit, was_shut_down) = (CancellationToken::new(), Arc::new(AtomicBool::new(false)));
    let incoming = {
        let (exit, was_shut_down, spellings) =
            (exit.clone(), was_shut_down.clone(), spellings.clone());
        move |request: Request| {
            match request.method() {
                "shutdown" => was_shut_down.store(true, Relaxed),
                "exit" => exit.cancel(),
                "textDocument/didOpen" => request
                    .params()
                    .into_iter()
                    .for_each(|it| spellings.learn(&it["textDocument"]["uri"])),
                _ => {}
            }
            without_needless_params(request)
        }
    };
    let outgoing = move |response: Option<Response>| {
        let (id, mut body) = response?.into_parts();
        body.iter_mut().for_each(|result| spellings.restore(result));
        Some(Response::from_parts(id, body))
    };
    let service =
        ServiceBuilder::new().map_request(incoming).map_response(outgoing).service(service);

    // tower-lsp lives on after `exit`, and after the input ends it waits for every pending solve.
    let (input, mut feed) = tokio::io::duplex(1 << 16);
    let feeding = async move {
        exit.run_until_cancelled(tokio::io::copy(&mut tokio::io::stdin(), &mut feed)).await;
        drop(feed);
        tokio::time::sleep(GRACE).await;
    };
    let server = Server::new(input, tokio::io::stdout(), socket).concurrency_level(CONCURRENCY);
    tokio::select! {
        () = server.serve(service) => {}
        () = feeding => {}
    }
    was_shut_down.load(Relaxed)
}

/// tower-lsp refuses `shutdown` with `"params": null`, which some clients send.
fn without_needless_params(request: Request) -> Request {
    match (request.method(), request.id()) {
        ("shutdown", Some(id)) => Request::build("shutdown").id(id.clone()).finish(),
        _ => request,
    }
}
