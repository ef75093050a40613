//! Logging, which is off unless `SRML_LOG` names a level or a filter such as `srml_engine=info`.

use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::layer::SubscriberExt;

use crate::output;

pub(crate) fn start() {
    let Ok(wanted) = std::env::var("SRML_LOG") else { return };
    match wanted.parse::<Targets>() {
        Ok(filter) => {
            // Standard output carries reports and the protocol, so the log must never go there.
            let lines = tracing_subscriber::fmt()
                .with_writer(std::io::stderr)
                .with_max_level(tracing::Level::TRACE);
            let timed = lines.with_span_events(FmtSpan::CLOSE).with_target(false).finish();
            _ = tracing::subscriber::set_global_default(timed.with(filter));
        }
        Err(error) => output::remark(&format!("warning: SRML_LOG is ignored: {error}")),
    }
}
