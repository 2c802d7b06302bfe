use crate::analysis::outcomes::Sensors;
use crate::probability::{JointHypotheses, JointLaw};
use crate::scheme::Provenance;

/// Which likelihood ratio is meant: that of some encoders under some laws.
#[derive(Clone, Debug)]
pub(crate) struct Subject {
    /// Stored reports hold this text, so it must never change. It needs the encoders' identities.
    pub(crate) identity: Option<String>,
    pub(super) provenance: Provenance,
}

impl Subject {
    pub(crate) fn new(sensors: &Sensors, hypotheses: &JointHypotheses) -> Self {
        let [null, alternative] = hypotheses.laws().map(JointLaw::identity_text);
        let describe =
            |encoders| format!("likelihood ratio of {alternative} to {null} for {encoders}");
        Self {
            identity: sensors.identity().map(describe),
            provenance: Provenance::of((sensors.provenance(), hypotheses)),
        }
    }
}
