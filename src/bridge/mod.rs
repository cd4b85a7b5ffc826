//! The one JNI call. The protocol is in `docs/bridge.md`.

mod operations;
mod shrink;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use jni::JNIEnv;
use jni::objects::{JByteArray, JClass};
use jni::sys::jbyteArray;

use self::operations::{Answer, answer};
use crate::Control;

/// The JavaScript engine recurses, and must not depend on the size of a Java thread's stack.
const STACK_BYTES: usize = 16 << 20;
const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// `static native byte[] call(byte[])` of `org.djplus.graphwalker.internal.bridge.Core`.
///
/// Returns null only with a Java exception pending, as when the JVM has no room for the answer.
#[allow(unsafe_code, reason = "exporting a symbol by name is unsafe")]
#[unsafe(no_mangle)]
extern "system" fn Java_org_djplus_graphwalker_internal_bridge_Core_call(
    mut env: JNIEnv,
    _: JClass,
    request: JByteArray,
) -> jbyteArray {
    let bytes = catch_unwind(AssertUnwindSafe(|| serve(&mut env, &request))).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Answer::Fault(message.unwrap_or("a panic without a message").to_owned()).to_bytes()
    });
    if env.exception_check().unwrap_or(true) {
        return std::ptr::null_mut();
    }
    env.byte_array_from_slice(&bytes).map_or(std::ptr::null_mut(), JByteArray::into_raw)
}

/// Works on a thread of its own, while this one watches the Java thread's interrupt flag.
fn serve(env: &mut JNIEnv, request: &JByteArray) -> Vec<u8> {
    let Ok(request) = env.convert_byte_array(request) else {
        return Answer::Rejected("the request is null: pass its JSON".to_owned()).to_bytes();
    };
    let control = Control::default();
    let (sender, receiver) = channel::<()>();
    std::thread::scope(|scope| {
        let work = || {
            // Dropped when the work ends, even by a panic.
            let _sender = sender;
            answer(&request, &control).to_bytes()
        };
        let worker =
            match std::thread::Builder::new().name("djplus".into()).stack_size(STACK_BYTES).spawn_scoped(scope, work) {
                Ok(worker) => worker,
                Err(error) => return Answer::Fault(format!("no thread could be started: {error}")).to_bytes(),
            };
        loop {
            if is_interrupted(env).unwrap_or(true) {
                control.interrupt();
                break;
            }
            if receiver.recv_timeout(WATCH_INTERVAL) != Err(RecvTimeoutError::Timeout) {
                break;
            }
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn is_interrupted(env: &mut JNIEnv) -> jni::errors::Result<bool> {
    env.with_local_frame(8, |env| {
        let thread = env.call_static_method("java/lang/Thread", "currentThread", "()Ljava/lang/Thread;", &[])?.l()?;
        env.call_method(thread, "isInterrupted", "()Z", &[])?.z()
    })
}
