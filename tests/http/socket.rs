//! A bare HTTP client, since the tests need to stall, hang up and send halves.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpStream};

use serde_json::Value;

use crate::server::PATIENCE;

pub struct Socket(BufReader<TcpStream>);

impl Socket {
    pub fn connect(address: SocketAddr) -> Self {
        let stream = TcpStream::connect(address).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(4 * PATIENCE)).unwrap();
        Self(BufReader::new(stream))
    }

    pub fn send(mut self, bytes: impl AsRef<[u8]>) -> Self {
        self.0.get_mut().write_all(bytes.as_ref()).unwrap();
        self
    }

    /// The headers of a request whose body has `length` bytes.
    pub fn head(self, line: &str, headers: &[&str], length: usize) -> Self {
        let headers: String = headers.iter().flat_map(|header| [header, "\r\n"]).collect();
        self.send(format!(
            "{line} HTTP/1.1\r\nhost: test\r\n{headers}content-length: {length}\r\n\r\n"
        ))
    }

    pub fn request(self, line: &str, headers: &[&str], body: &[u8]) -> Self {
        self.head(line, headers, body.len()).send(body)
    }

    pub fn reply(&mut self) -> Reply {
        let mut lines = (&mut self.0).lines().map(Result::unwrap);
        let status = lines.next().expect("closed without an answer")[9..12]
            .parse()
            .unwrap();
        let headers: HashMap<String, String> = lines
            .map_while(|line| {
                line.split_once(": ")
                    .map(|(name, value)| (name.into(), value.into()))
            })
            .collect();
        let mut body = vec![
            0;
            headers
                .get("content-length")
                .map_or(0, |n| n.parse().unwrap())
        ];
        self.0.read_exact(&mut body).unwrap();
        Reply {
            status,
            headers,
            body,
        }
    }

    /// Waits for the server to close the connection, and counts the bytes until then.
    pub fn bytes_until_closed(mut self) -> usize {
        let mut rest = Vec::new();
        if let Err(error) = self.0.read_to_end(&mut rest) {
            assert_eq!(error.kind(), ErrorKind::ConnectionReset);
        }
        rest.len()
    }
}

pub struct Reply {
    pub status: u16,
    pub headers: HashMap<String, String>,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    #[track_caller]
    pub fn ok(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.text());
        assert_eq!(self.headers["content-type"], "application/json");
        self.json()
    }

    /// Checks the envelope of an error, and returns it.
    #[track_caller]
    pub fn refused(&self, status: u16, code: &str) -> Value {
        assert_eq!(self.status, status, "{:.500}", self.text());
        assert_eq!(self.headers["content-type"], "application/problem+json");
        let error = self.json();
        assert_eq!(error["status"], status);
        assert_eq!(error["code"], code, "{error}");
        assert!(error["title"].is_string() && error["detail"].is_string());
        error
    }

    #[track_caller]
    pub fn pointers(&self) -> Vec<String> {
        let error = self.refused(422, "invalid_request");
        let errors = error["errors"].as_array().unwrap().iter();
        errors
            .map(|error| error["pointer"].as_str().unwrap().into())
            .collect()
    }
}
