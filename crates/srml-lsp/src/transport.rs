//! Standard input and output, and the ways round tower-lsp 0.20's habits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use tokio::io::BufReader;
use tokio_util::sync::CancellationToken;
use tower::ServiceBuilder;
use tower_lsp::jsonrpc::{Request, Response};
use tower_lsp::{LspService, Server};

use crate::framing::relay;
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
                #[cfg(unix)]
                "initialize" => {
                    let editor = request.params().and_then(|it| it["processId"].as_i64());
                    tokio::spawn(exit_with(editor, exit.clone()));
                }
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
    let (input, feed) = tokio::io::duplex(1 << 16);
    let feeding = async move {
        exit.run_until_cancelled(relay(
            BufReader::with_capacity(1 << 16, tokio::io::stdin()),
            feed,
        ))
        .await;
        tokio::time::sleep(GRACE).await;
    };
    let server = Server::new(input, tokio::io::stdout(), socket).concurrency_level(CONCURRENCY);
    tokio::select! {
        () = server.serve(service) => {}
        () = feeding => {}
    }
    was_shut_down.load(Relaxed)
}

/// A process that cannot be seen at the start may be in another container, and is not watched.
#[cfg(unix)]
async fn exit_with(process: Option<i64>, exit: CancellationToken) -> Option<()> {
    let process = rustix::process::Pid::from_raw(process.filter(|&it| it > 0)?.try_into().ok()?)?;
    rustix::process::test_kill_process(process).ok()?;
    while rustix::process::test_kill_process(process).is_ok() {
        tokio::time::sleep(GRACE).await;
    }
    exit.cancel();
    Some(())
}

/// tower-lsp refuses `shutdown` with `"params": null`, which some clients send.
fn without_needless_params(request: Request) -> Request {
    match (request.method(), request.id()) {
        ("shutdown", Some(id)) => Request::build("shutdown").id(id.clone()).finish(),
        _ => request,
    }
}
