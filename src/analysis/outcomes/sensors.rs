//! The encoders of a problem, and the name of their likelihood ratio.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::observation::Observation;
use crate::analysis::counting::two_sensors::BinSums;
use crate::error::{Error, Result};
use crate::limits::{MAX_BLOCK_LEN, MAX_SOURCE_LEN, Resources, check_limit};
use crate::probability::{JointHypotheses, JointLaw};
use crate::scheme::{Encoder, Form, Provenance, Scheme};
use crate::support::pair::Pair;

/// The encoder of x, and that of y if there is a second sensor.
#[derive(Clone)]
pub(crate) struct Sensors {
    x: Arc<dyn Encoder>,
    pub(super) y: Option<Arc<dyn Encoder>>,
    /// They are slow to count and do not depend on the hypotheses, so they are kept.
    bin_sums: Arc<OnceLock<BinSums>>,
}

impl Sensors {
    pub(crate) fn new(x: Arc<dyn Encoder>, y: Option<Arc<dyn Encoder>>) -> Result<Self> {
        for encoder in std::iter::once(&x).chain(&y) {
            if encoder.source_len() == 0 {
                return Err(Error::invalid("encoder", "it must read at least one bit"));
            }
            let most = match encoder.form_for_exact_methods() {
                Form::Scheme(_) => MAX_SOURCE_LEN,
                _ => MAX_BLOCK_LEN,
            };
            let (what, len) = ("the number of bits in a word", encoder.source_len());
            check_limit(what, len, most, "simulate a decider of your own")?;
        }
        Ok(Self {
            x,
            y,
            bin_sums: Arc::default(),
        })
    }

    /// The built-in scheme, if every sensor uses it.
    pub(crate) fn common_scheme(&self) -> Option<Scheme> {
        let scheme_of = |encoder: &Arc<dyn Encoder>| match encoder.form_for_exact_methods() {
            Form::Scheme(scheme) => scheme.with_source_len(encoder.source_len()).ok(),
            _ => None,
        };
        let scheme = scheme_of(&self.x)?;
        let is_shared = |y| scheme_of(y).is_some_and(|other| other.sends_the_same_as(&scheme));
        self.y.as_ref().is_none_or(is_shared).then_some(scheme)
    }

    /// Whether x's encoder is a built-in scheme itself, and no wrapper around one.
    pub(crate) fn is_plain_scheme(&self) -> bool {
        self.x.as_scheme().is_some()
    }

    pub(crate) fn are_two(&self) -> bool {
        self.y.is_some()
    }

    /// The length of what the receiver has beside x's message: y, or y's message.
    pub(super) fn received_len(&self) -> usize {
        (self.y.as_ref()).map_or(self.x.source_len(), |y| y.message_len())
    }

    /// Stored reports hold this text, so it must never change.
    pub(crate) fn identity(&self) -> Option<String> {
        let x = self.x.identity()?;
        match &self.y {
            None => Some(x),
            Some(y) => Some(format!("{x} and {}", y.identity()?)),
        }
    }

    pub(crate) fn provenance(&self) -> Provenance {
        let of = |encoder: &Arc<dyn Encoder>| match encoder.form_for_exact_methods() {
            Form::Scheme(scheme) => scheme.provenance(),
            _ => Provenance::of(encoder.identity()),
        };
        Provenance::of((of(&self.x), self.y.as_ref().map(of)))
    }

    /// The two sides, on words as long as the longer encoder takes. A lone sensor is joined by one
    /// that sends all of y.
    pub(super) fn sides(&self, hypotheses: &JointHypotheses) -> Result<[Observation; 2]> {
        let y = match &self.y {
            Some(y) => Arc::clone(y),
            None => Arc::new(self.whole_y(hypotheses)?),
        };
        let word_len = self.x.source_len().max(y.source_len());
        Ok([Arc::clone(&self.x), y].map_both(|encoder| Observation::new(encoder, word_len)))
    }

    /// Of a word too long for one block, it leaves out the end if that tells nothing.
    fn whole_y(&self, hypotheses: &JointHypotheses) -> Result<Scheme> {
        let word_len = self.x.source_len();
        let y_has_one_law = || {
            let [null, alternative] = hypotheses.laws().map_both(JointLaw::transposed);
            null.bias() == alternative.bias()
        };
        let len = if word_len > MAX_BLOCK_LEN && y_has_one_law() {
            let positions = self.x.form_for_exact_methods().positions();
            positions.last().map_or(1, |last| last + 1)
        } else {
            word_len
        };
        let what = "the number of bits that the optimal decider must look at";
        let advice = "use `SyndromeStatistic::block_scores`, or simulate `LikelihoodRatio`";
        check_limit(what, len, MAX_BLOCK_LEN, advice)?;
        Scheme::truncation(len)?.with_source_len(word_len)
    }

    pub(super) fn bin_sums(&self, scheme: &Scheme, resources: &Resources) -> Result<&BinSums> {
        if let Some(sums) = self.bin_sums.get() {
            return Ok(sums);
        }
        // Counting calls the user's progress callback, so it must not run inside the cell's lock.
        let sums = BinSums::new(scheme, resources)?;
        Ok(self.bin_sums.get_or_init(|| sums))
    }
}

impl fmt::Display for Sensors {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let describe = |encoder: &Arc<dyn Encoder>| match encoder.form_for_exact_methods() {
            Form::Scheme(scheme) => scheme.to_string(),
            Form::Weight(weight) => weight.to_string(),
            Form::Function(len) => {
                format!("an encoder from {len} bits to {}", encoder.message_len())
            }
        };
        match &self.y {
            None => formatter.write_str(&describe(&self.x)),
            Some(y) => write!(formatter, "{} beside {}", describe(&self.x), describe(y)),
        }
    }
}

impl fmt::Debug for Sensors {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let encoders = std::iter::once(&self.x).chain(&self.y);
        let forms = encoders.map(|encoder| encoder.form_for_exact_methods());
        formatter.debug_list().entries(forms).finish()
    }
}

/// Which likelihood ratio is meant: that of some encoders under some laws.
#[derive(Clone, Debug)]
pub(crate) struct Subject {
    /// Stored reports hold this text, so it must never change. It needs the encoders' identities.
    pub(crate) identity: Option<String>,
    pub(crate) provenance: Provenance,
}

impl Subject {
    pub(crate) fn new(sensors: &Sensors, hypotheses: &JointHypotheses) -> Self {
        let [null, alternative] = hypotheses.laws().map_both(JointLaw::identity_text);
        let describe =
            |encoders| format!("likelihood ratio of {alternative} to {null} for {encoders}");
        Self {
            identity: sensors.identity().map(describe),
            provenance: Provenance::of((sensors.provenance(), hypotheses)),
        }
    }
}
