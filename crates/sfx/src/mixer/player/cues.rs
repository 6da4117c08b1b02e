//! Changes that wait for a moment.

use super::{Entry, Now, Player};
use crate::control::{Action, Cue, DECLICK, Move, Order, Setting, Transport};
use crate::mixer::ramp::Ramp;
use crate::moment::Wait;

impl Player {
    pub(super) fn has_cued_order(&self) -> bool {
        self.cues.iter().any(|cue| cue.is_waiting() && matches!(cue.action, Action::Order(_)))
    }

    /// The frames until a cue must be acted on, and how far off its moment is.
    fn timing(&self, cue: &Cue, now: Now) -> Option<(usize, Wait)> {
        // An order that came before the cue is carried out before it.
        if !cue.is_waiting() || self.has_order() {
            return None;
        }
        // A gate that is to be shut on the moment starts to close ahead of it.
        let is_early = match cue.action {
            Action::End(seconds) => seconds == 0.0 && self.is_audible(),
            Action::Order(order) if self.is_audible() => order.seek.is_some(),
            Action::Order(order) => order.transport == Transport::Playing && cue.moment.is_seam(),
            Action::Fade { .. } => false,
        };
        let lead = if is_early { (f64::from(DECLICK) * now.sample_rate).ceil() } else { 0.0 };
        match cue.moment.wait_from(now.clock) {
            Wait::Unknown => None,
            Wait::Never => Some((0, Wait::Never)),
            Wait::Seconds(seconds) => {
                Some(((frames_in(seconds, now) - lead) as usize, Wait::Seconds(seconds)))
            }
        }
    }

    pub(in crate::mixer) fn frames_until_due(&self, now: Now) -> usize {
        let cues = self.cues.iter().filter_map(|cue| Some(self.timing(cue, now)?.0));
        let own = [self.exit, self.entry.map_or(0.0, |entry| entry.clock)]
            .into_iter()
            .filter(|&clock| clock > now.clock)
            .map(|clock| frames_in(clock - now.clock, now) as usize)
            .filter(|&frames| frames > 0);
        cues.chain(own).min().unwrap_or(usize::MAX)
    }

    pub(in crate::mixer) fn fire_cues(&mut self, now: Now) {
        for index in 0..self.cues.len() {
            let cue = &self.cues[index];
            let Some((0, wait)) = self.timing(cue, now) else { continue };
            cue.spend();
            let (is_seam, is_silent) = (cue.moment.is_seam(), !self.is_audible());
            let clock = match wait {
                Wait::Seconds(seconds) if is_seam && is_silent => Some(now.clock + seconds),
                Wait::Seconds(seconds) => {
                    Some(now.clock + frames_in(seconds, now) / now.sample_rate)
                }
                // What was to follow a voice starts when that is stopped, too.
                _ => is_seam.then_some(now.clock),
            };
            match (cue.action, clock) {
                (Action::Order(Order { transport: Transport::Playing, run, seek, .. }), None)
                    if seek.is_some() || !self.is_playing() =>
                {
                    (self.run, self.transport) = (run, Transport::Playing);
                    self.end(0.0);
                }
                (Action::Order(order), _) => {
                    self.carry_out(order);
                    let is_seam = is_seam && is_silent;
                    self.entry = clock
                        .filter(|_| order.transport == Transport::Playing)
                        .map(|clock| Entry { clock, is_seam });
                }
                (Action::End(seconds), _) => {
                    self.gate = Ramp::new(self.gate.value());
                    self.end(seconds);
                    self.exit = clock.unwrap_or(0.0);
                }
                (Action::Fade { setting, to, seconds }, _) => {
                    let ramp = match setting {
                        Setting::Volume => &mut self.volume,
                        Setting::Pan => &mut self.pan,
                        Setting::Rate => &mut self.rate,
                    };
                    if ramp.target() != to {
                        ramp.start(Move { from: None, to, delay: 0.0, seconds }, is_silent);
                    }
                }
            }
        }
    }
}

/// Rounded, with a half always going up, whatever error is in its last digits.
fn frames_in(seconds: f64, now: Now) -> f64 {
    (seconds * now.sample_rate + 0.501).floor()
}
