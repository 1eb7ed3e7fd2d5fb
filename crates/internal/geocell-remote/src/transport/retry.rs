//! Which failures are temporary, and how long to wait before the next attempt.

use std::{
    io,
    time::{Duration, Instant},
};

use object_store::client::{HttpError, HttpErrorKind};

use crate::{
    Error,
    error::{causes, innermost},
};

const FIRST_PAUSE: Duration = Duration::from_millis(100);
const LONGEST_PAUSE: Duration = Duration::from_millis(12_800);
/// No attempt starts later than this after the first failure.
const PATIENCE: Duration = Duration::from_secs(45);

/// Why one attempt failed.
pub(super) struct Failure {
    error: Error,
    outlook: Outlook,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outlook {
    Lasting,
    Unreachable,
    /// It may pass, though not before the time that the server gives in `Retry-After`.
    Passing(Duration),
}

impl Failure {
    pub(super) const fn lasting(error: Error) -> Self {
        Self { error, outlook: Outlook::Lasting }
    }

    pub(super) const fn passing(error: Error, not_before: Duration) -> Self {
        Self { error, outlook: Outlook::Passing(not_before) }
    }

    /// Whether the request went out, and no whole answer came back.
    pub(super) const fn is_unanswered(&self) -> bool {
        matches!((&self.error, self.outlook), (Error::Failed(_), Outlook::Passing(_)))
    }

    /// Says which other server it was that failed.
    pub(super) fn after_redirect_to(mut self, host: &str) -> Self {
        if let Error::Failed(reason) = &mut self.error {
            *reason = format!("after a redirect to {host}: {reason}");
        }
        self
    }

    pub(super) fn is_unreachable(&self) -> bool {
        self.outlook == Outlook::Unreachable
    }
}

impl From<HttpError> for Failure {
    fn from(error: HttpError) -> Self {
        if let Some(ours) = causes(&error).find_map(|cause| cause.downcast_ref::<Error>()) {
            return Self::lasting(ours.clone());
        }
        let is_refused_or_unknown = error.kind() == HttpErrorKind::Connect;
        let is_timeout = |cause: &(dyn std::error::Error + 'static)| {
            cause.downcast_ref::<io::Error>().is_some_and(|it| it.kind() == io::ErrorKind::TimedOut)
        };
        let was_silent = error.kind() == HttpErrorKind::Timeout || causes(&error).any(is_timeout);
        let reason = if was_silent {
            "the server was silent for too long".into()
        } else {
            innermost(&error)
        };
        let outlook = if is_refused_or_unknown {
            Outlook::Unreachable
        } else {
            Outlook::Passing(Duration::ZERO)
        };
        Self { error: Error::Failed(reason), outlook }
    }
}

/// The pauses between the attempts at one request. Each is twice as long as the one before.
#[derive(Default)]
pub(super) struct Pauses {
    count: u8,
    first_failure: Option<Instant>,
}

impl Pauses {
    /// Returns how long to wait, or the error if it is time to give up.
    pub(super) fn after(&mut self, failure: Failure, retries: u8) -> Result<Duration, Error> {
        let Failure { mut error, outlook } = failure;
        let asked = match outlook {
            Outlook::Lasting => return Err(error),
            Outlook::Unreachable => Duration::ZERO,
            Outlook::Passing(asked) => asked,
        };
        let pause =
            FIRST_PAUSE.saturating_mul(1 << self.count.min(16)).min(LONGEST_PAUSE).max(asked);
        let left =
            PATIENCE.saturating_sub(self.first_failure.get_or_insert_with(Instant::now).elapsed());
        if self.count < retries && pause <= left {
            self.count += 1;
            return Ok(pause);
        }
        if let Error::Refused(refusal) = &mut error
            && asked > left
        {
            refusal.remark =
                Some(format!("its Retry-After asks for a wait of {} seconds", asked.as_secs()));
        }
        Err(error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pauses(asked: u64) -> Vec<Duration> {
        let failure = || Failure::passing(Error::Replaced, Duration::from_secs(asked));
        let mut pauses = Pauses::default();
        std::iter::from_fn(|| pauses.after(failure(), crate::RemoteOptions::new().retries).ok())
            .collect()
    }

    #[test]
    fn pauses_last_tens_of_seconds_and_are_never_shorter_than_asked() {
        assert_eq!(pauses(0).iter().sum::<Duration>(), Duration::from_millis(25_500));
        assert_eq!(pauses(2).iter().min(), Some(&Duration::from_secs(2)));
        assert!(pauses(3600).is_empty());
    }
}
