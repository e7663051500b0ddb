//! What all requests share.

use std::io;
use std::sync::Arc;

use super::admission::{Budget, Lane};
use super::settings::Settings;
use super::shutdown::Shutdown;
use crate::token::Token;

pub(super) struct App {
    pub settings: Settings,
    pub token: Option<Token>,
    pub budget: Arc<Budget>,
    /// In the order in which a request tries them.
    pub lanes: Vec<Arc<Lane>>,
    pub shutdown: Shutdown,
}

impl App {
    pub fn new(settings: Settings) -> io::Result<Arc<Self>> {
        Ok(Arc::new(Self {
            token: Token::load(settings.token.as_ref(), settings.token_file.as_deref())?,
            budget: Budget::new(settings.max_inflight_bytes),
            lanes: Lane::all(&settings)?,
            shutdown: Shutdown::default(),
            settings,
        }))
    }
}
