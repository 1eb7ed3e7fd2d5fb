//! Putting a finished file into a cloud store, where it appears whole or not at all.

use std::{
    fmt,
    fs::File,
    io::Read,
    sync::{Arc, mpsc},
    time::Duration,
};

use http::StatusCode;
use object_store::{
    Attribute, Attributes, MultipartUpload, PutMode, PutMultipartOptions, PutOptions,
};
use tokio::sync::Mutex;

use crate::{
    Error, Refusal, RemoteOptions, address::Address, connect::Purpose, object::Object,
    runtime::wait,
};

/// S3 and Google's store take up to 10,000 parts, each but the last of at least 5 MiB.
const PART_LEN: u64 = 8 << 20;
const MAX_PARTS: u64 = 10_000;
const PARTS_AT_ONCE: usize = 4;
/// A server is silent until it has a whole part, which takes long on a slow line.
const PART_TIME: &str = "10m";
/// The longest that an interrupted command waits for the store to drop the parts.
const ABORT_TIME: Duration = Duration::from_secs(10);

/// The place for a file in a cloud store.
pub struct Destination {
    object: Arc<Object>,
    may_replace: bool,
}

/// An upload in parts, until it is completed or aborted.
type Upload = Arc<Mutex<Option<Box<dyn MultipartUpload>>>>;

impl Destination {
    /// Checks the place, so that wrong settings show before the file is made.
    ///
    /// # Errors
    ///
    /// If the store refuses the settings, or has a file there and `may_replace` is false.
    pub fn open(url: &str, options: &RemoteOptions, may_replace: bool) -> Result<Self, Error> {
        let (address, mut options) = (Address::parse(url)?, options.clone());
        if matches!(address, Address::Web { .. }) {
            return Err(Error::Settings("only s3://, gs:// and az:// take uploads".into()));
        }
        options.settings.insert(0, ("read_timeout".into(), PART_TIME.into()));
        let purpose = if may_replace { Purpose::ReadOrReplace } else { Purpose::Create };
        let (object, start) =
            wait(async move { Object::open(&address, &options, purpose, 1).await })?;
        check_place(start.map(drop), may_replace)?;
        Ok(Self { object: object.into(), may_replace })
    }

    /// Uploads a file, and tells `progress` how many bytes have arrived.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or the store refuses it. The upload is then aborted.
    pub fn upload(
        &self,
        file: &File,
        media_type: &'static str,
        progress: &dyn Fn(u64),
    ) -> Result<(), Error> {
        let len = file.metadata().map_err(|error| unreadable(&error))?.len();
        let attributes = Attributes::from_iter([(Attribute::ContentType, media_type)]);
        if len <= PART_LEN {
            return self.put_whole(read_part(file, len)?, attributes).map(|()| progress(len));
        }

        // The guard comes first, so that there is no moment at which a signal would miss the upload.
        let upload = Upload::default();
        let _guard = geocell_staging::on_abandon({
            let upload = upload.clone();
            move || {
                abort(upload);
            }
        });
        let result = self
            .begin(&upload, attributes)
            .and_then(|()| put_parts(&upload, file, len, progress))
            .and_then(|()| self.complete(&upload));
        result.map_err(|error| {
            let leftovers =
                format!("{error}; aborting failed too, so its parts may stay in the bucket");
            if abort(upload) { error } else { Error::Failed(leftovers) }
        })
    }

    fn put_whole(&self, bytes: Vec<u8>, attributes: Attributes) -> Result<(), Error> {
        self.check_again()?;
        let (object, bytes) = (self.object.clone(), bytes::Bytes::from(bytes));
        let put = move |mode| {
            let (object, payload) = (object.clone(), bytes.clone().into());
            let options =
                PutOptions { mode, attributes: attributes.clone(), ..PutOptions::default() };
            wait(async move {
                let put = object.store.put_opts(&object.path, payload, options).await;
                put.map(drop).map_err(|error| Error::unwrapped(&error))
            })
        };
        if self.may_replace {
            return put(PutMode::Overwrite);
        }
        match put(PutMode::Create) {
            Err(error) if error.is_not_implemented() => put(PutMode::Overwrite),
            outcome => outcome.map_err(|error| self.explain(error)),
        }
    }

    fn begin(&self, upload: &Upload, attributes: Attributes) -> Result<(), Error> {
        let (object, upload) = (self.object.clone(), upload.clone());
        wait(async move {
            let mut slot = upload.lock().await;
            let options = PutMultipartOptions::from(attributes);
            let begun = object.store.put_multipart_opts(&object.path, options).await;
            *slot = Some(begun.map_err(|error| Error::unwrapped(&error))?);
            Ok(())
        })
    }

    fn complete(&self, upload: &Upload) -> Result<(), Error> {
        self.check_again()?;
        let upload = upload.clone();
        wait(async move {
            let mut slot = upload.lock().await;
            let completed = slot.as_mut().ok_or_else(aborted)?.complete().await;
            completed.map(|_| *slot = None).map_err(|error| Error::unwrapped(&error))
        })
        .map_err(|error| self.explain(error))
    }

    /// Recognises the answer to a condition that no file is there.
    fn explain(&self, error: Error) -> Error {
        match error {
            Error::Refused(Refusal {
                status: StatusCode::PRECONDITION_FAILED | StatusCode::CONFLICT,
                ..
            }) if !self.may_replace => Error::Exists,
            _ => error,
        }
    }

    /// Someone else may have taken the place while the file was made or sent.
    fn check_again(&self) -> Result<(), Error> {
        let object = self.object.clone();
        if self.may_replace {
            return Ok(());
        }
        check_place(wait(async move { object.start(1).await.map(drop) }), false)
    }
}

/// Judges the result of reading the first byte at the place.
fn check_place(read: Result<(), Error>, may_replace: bool) -> Result<(), Error> {
    // Keys that may write need not be allowed to read, or to learn that a file is absent.
    let is_only_denied = |code: Option<&str>| {
        matches!(code, None | Some("AccessDenied" | "AuthorizationPermissionMismatch"))
    };
    match read {
        Ok(()) | Err(Error::NoRanges) if may_replace => Ok(()),
        Ok(()) | Err(Error::NoRanges) => Err(Error::Exists),
        Err(Error::NotFound) => Ok(()),
        Err(Error::Refused(mut refusal))
            if refusal.status == StatusCode::FORBIDDEN
                && is_only_denied(refusal.code.as_deref()) =>
        {
            refusal.remark = Some("without the right to read, a file can only be replaced".into());
            if may_replace { Ok(()) } else { Err(Error::Refused(refusal)) }
        }
        Err(error) => Err(error),
    }
}

/// Reads and sends the parts in order, with up to `PARTS_AT_ONCE` in flight. Even after an error it waits
/// for all of those, because a part that arrived after the abort would stay in the store.
fn put_parts(upload: &Upload, file: &File, len: u64, progress: &dyn Fn(u64)) -> Result<(), Error> {
    let part_len = len.div_ceil(MAX_PARTS).max(PART_LEN);
    let (sender, arrivals) = mpsc::channel();
    let send = || {
        let (bytes, upload, sender) = (read_part(file, part_len)?, upload.clone(), sender.clone());
        wait(async move {
            let len = bytes.len() as u64;
            let part = upload.lock().await.as_mut().ok_or_else(aborted)?.put_part(bytes.into());
            tokio::spawn(async move {
                // A task of its own turns a panic into an error, so that every part is accounted for.
                let result = tokio::spawn(part).await.map_err(|_| aborted());
                sender.send(
                    result.and_then(|it| it.map(|()| len).map_err(|it| Error::unwrapped(&it))),
                )
            });
            Ok(())
        })
    };

    let (mut unsent, mut under_way, mut arrived, mut result) =
        (len.div_ceil(part_len), 0, 0, Ok(()));
    while under_way > 0 || (unsent > 0 && result.is_ok()) {
        if unsent > 0 && under_way < PARTS_AT_ONCE && result.is_ok() {
            result = send().map(|()| (unsent, under_way) = (unsent - 1, under_way + 1));
            continue;
        }
        let part = arrivals.recv().unwrap_or_else(|_| Err(aborted()));
        under_way -= 1;
        result = result.and(part.map(|len| arrived += len));
        progress(arrived);
    }
    result
}

/// Returns whether nothing of the upload is left.
fn abort(upload: Upload) -> bool {
    let abort = async move {
        let Some(mut begun) = upload.lock().await.take() else { return true };
        begun.abort().await.is_ok()
    };
    wait(async move { Ok(tokio::time::timeout(ABORT_TIME, abort).await) }) == Ok(Ok(true))
}

fn read_part(file: &File, len: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::with_capacity(len as usize);
    file.take(len).read_to_end(&mut bytes).map(|_| bytes).map_err(|error| unreadable(&error))
}

fn unreadable(error: &std::io::Error) -> Error {
    Error::Failed(format!("cannot read the finished file: {error}"))
}

fn aborted() -> Error {
    Error::Failed("the upload was broken off".into())
}

impl fmt::Debug for Destination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Destination").field("key", &self.object.path).finish_non_exhaustive()
    }
}
