//! `https`, against a collector with a certificate that the test makes.

use std::fs;
use std::process::Command;
use std::sync::Arc;

use logid::output::Otlp;
use logid_tests::subprocess::stderr_of;
use rcgen::{CertifiedKey, KeyPair, generate_simple_self_signed};
use rustls::crypto::ring;
use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::server::WebPkiClientVerifier;
use rustls::{RootCertStore, ServerConfig, ServerConnection, StreamOwned};
use tempfile::TempDir;

use crate::collector::{Answer, Collector, PATIENCE};
use crate::decoded::{exactly, message};
use crate::program::{notices, program};

struct Setup {
    collector: Collector,
    directory: TempDir,
}

impl Setup {
    /// A collector that asks for the client's certificate, and the PEM files of both sides.
    fn new() -> Self {
        let directory = tempfile::tempdir().unwrap();
        let [server, client]: [CertifiedKey<KeyPair>; 2] = ["server", "client"].map(|side| {
            let made = generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
            let path = directory.path().join(side);
            fs::write(path.with_extension("crt"), made.cert.pem()).unwrap();
            fs::write(path.with_extension("key"), made.signing_key.serialize_pem()).unwrap();
            made
        });
        let mut clients = RootCertStore::empty();
        clients.add(client.cert.der().clone()).unwrap();
        let key = PrivatePkcs8KeyDer::from(server.signing_key.serialize_der());
        #[allow(deprecated)]
        let provider = Arc::new(ring::default_provider());
        let verifier =
            WebPkiClientVerifier::builder_with_provider(clients.into(), provider.clone());
        let config = ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_client_cert_verifier(verifier.build().unwrap())
            .with_single_cert(vec![server.cert.der().clone()], key.into());
        let config = Arc::new(config.unwrap());
        let wrap =
            move |stream| StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), stream);
        Self {
            collector: Collector::over(wrap, |_| Answer::Status(200)),
            directory,
        }
    }

    fn run(&self, mut command: Command, files: &[(&str, &str)]) -> String {
        let url = self.collector.url().replace("http", "https");
        command.env("OTEL_EXPORTER_OTLP_ENDPOINT", url);
        for (name, file) in files {
            command.env(
                format!("OTEL_EXPORTER_OTLP_{name}"),
                self.directory.path().join(file),
            );
        }
        stderr_of(&mut command)
    }
}

fn log_once() {
    let otlp = Otlp::new().deadline(PATIENCE);
    let _guard = logid::builder().output(otlp).init().unwrap();
    tracing::info!("private");
}

#[test]
fn records_go_over_mutual_tls() {
    let command = program(log_once);
    let setup = Setup::new();
    let files = [
        ("CERTIFICATE", "server.crt"),
        ("CLIENT_CERTIFICATE", "client.crt"),
        ("CLIENT_KEY", "client.key"),
    ];
    assert_eq!(setup.run(command(), &files), "");
    let [log] = exactly(setup.collector.received().logs());
    assert_eq!(message(&log), "private");
}

#[test]
fn nothing_goes_to_a_collector_that_is_not_trusted() {
    let command = program(log_once);
    let setup = Setup::new();
    let stderr = setup.run(command(), &[]);
    let [notice] = exactly(notices(&stderr));
    assert!(notice.contains("invalid peer certificate"), "{notice}");
    assert_eq!(setup.collector.received().logs(), []);
}

#[test]
fn a_key_that_does_not_fit_its_certificate_fails_init() {
    let command = program(|| eprint!("{}", logid::init().unwrap_err()));
    let files = [
        ("CLIENT_CERTIFICATE", "client.crt"),
        ("CLIENT_KEY", "server.key"),
    ];
    let error = Setup::new().run(command(), &files);
    assert!(
        error.starts_with("OTEL_EXPORTER_OTLP_CLIENT_KEY="),
        "{error}"
    );
}
