mod approximate_roc;

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::quantization_law;
use crate::code::combinatorics::binomials;
use crate::error::{Error, Result};
use crate::limits::{Resources, check_fraction_bytes};
use crate::probability::{Hypotheses, Probability};
use crate::scheme::Scheme;
use crate::support::pair::Pair;
pub use approximate_roc::{Proposition2Point, Proposition2Roc, Proposition2Terms};

/// The paper's Proposition 2 as printed. **It is an approximation**: quote
/// [`ExactModel`](crate::analysis::ExactModel) for the true errors.
///
/// # Proposition 1, which is exact
/// The sensor's word x differs from its nearest codeword by a coset leader q, and y differs from x by
/// the noise e. Let the quantizer have length n and dimension m, and E_γ coset leaders of weight γ.
/// At the noise level p, the chance that q + e has weight i is
///
/// ```text
/// W(i) = 2^−(n − m) · Σ_γ E_γ · Σ_j Γ(i, j, γ) · p^j · (1 − p)^(n − j)
/// ```
///
/// Γ(i, j, γ) counts the words of weight i at distance j from a given word of weight γ. It is
/// C(γ, u) · C(n − γ, i − u) where j = γ + i − 2u. Without binning, H0 is accepted at threshold λ with
/// chance W(0) + … + W(λ), and [`ExactModel`](crate::analysis::ExactModel) computes just that.
///
/// # Proposition 2
/// With binning, let the [subcode](Scheme::subcode) have A_t words of weight t, and L_ν coset leaders
/// of weight ν. The proposition gives the chance of accepting H0 as the sum of two terms. In the first
/// the receiver has picked the sensor's codeword, and in the second it has picked another.
///
/// ```text
/// P_B = Σ_{ν ≤ λ} L_ν / C(n, ν) · W(ν)
/// P_B̄ = Σ_{ν ≤ λ} L_ν / C(n, ν) · Σ_{t ≥ 1} A_t · Σ_i Γ(i, ν, t) · W(i) / C(n, i)
/// ```
///
/// α is one minus their sum at p0, and β is their sum at p1.
///
/// The derivation assumes that all words q + e of one weight are equally likely, and that whether a
/// word is a coset leader does not depend on where the codewords lie. Real codes break both
/// assumptions. On the paper's own codes, with p0 = 0.03 and p1 = 0.35:
///
/// | Threshold | True α | Proposition 2 | True β | Proposition 2 |
/// |---|---|---|---|---|
/// | 5 | 0.299239 | 0.298675 | 0.007191 | 0.007463 |
/// | 6 | 0.090625 | 0.085338 | 0.026610 | 0.027684 |
/// | 7 | 0.019217 | −0.013399 | 0.082916 | 0.086784 |
/// | 13 | 0.000000 | −1.012919 | 1.000000 | 1.169218 |
///
/// Its values can leave [0, 1], so they are plain fractions and this is not an
/// [`ErrorModel`](crate::analysis::ErrorModel). It is exact without binning, for β at p1 = 1/2, and for some
/// symmetric pairs such as Hamming(7,4) with the repetition code.
///
/// Source: [the paper](crate), Propositions 1 and 2.
///
/// ```
/// use hypocode::analysis::Proposition2Approximation;
/// use hypocode::prelude::*;
///
/// let hypotheses = Hypotheses::new(0.1, 0.5)?;
/// let type_i = |scheme: &Scheme, threshold: usize| -> hypocode::Result<String> {
///     let roc = Proposition2Approximation::new(scheme)?.approximate_roc(&hypotheses)?;
///     Ok(roc.points()[threshold].approximate_type_i().to_string())
/// };
///
/// // Proposition 1: E = [1, 3], so W(0) = (0.9³ + 3 · 0.1 · 0.9²) / 4 = 0.243.
/// let quantization = Scheme::quantization(LinearCode::repetition(3)?);
/// assert_eq!(type_i(&quantization, 0)?, "757/1000");
///
/// // Proposition 2: the true α is 0 here, because every word is within 2 of the bin.
/// let code = LinearCode::repetition(2)?.direct_sum(&LinearCode::zero(1)?)?;
/// assert_eq!(type_i(&Scheme::binning(code), 2)?, "-4/15");
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Proposition2Approximation {
    length: usize,
    quantizer_leader_weights: Vec<BigUint>,
    subcode_leader_weights: Vec<BigUint>,
    subcode_weights: Vec<BigUint>,
    /// Nothing here changes, so a panic in the user's observer can leave nothing half changed.
    resources: Arc<AssertUnwindSafe<Resources>>,
}

impl Proposition2Approximation {
    /// Finds the weights that the formula needs, within the default memory budget.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a scheme of several blocks, which the formula does not
    /// cover, and the errors of finding the codes' weights and coset-leader weights.
    pub fn new(scheme: &Scheme) -> Result<Self> {
        Self::new_with(scheme, &Resources::new())
    }

    /// [`new`](Self::new), with a budget, progress and cancelling. They also hold for each later
    /// ROC whose fractions take more than a mebibyte.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`].
    pub fn new_with(scheme: &Scheme, resources: &Resources) -> Result<Self> {
        if scheme.block_count() > 1 {
            return Err(Error::invalid(
                "scheme",
                "Proposition 2 covers one block; use the exact model for several",
            ));
        }
        Ok(Self {
            length: scheme.quantizer().length(),
            subcode_leader_weights: scheme
                .subcode()
                .coset_leader_weight_distribution_with(resources)?,
            quantizer_leader_weights: scheme
                .quantizer()
                .coset_leader_weight_distribution_with(resources)?,
            subcode_weights: scheme.subcode().weight_distribution_with(resources)?,
            resources: Arc::new(AssertUnwindSafe(resources.clone())),
        })
    }

    /// The formula's values at each threshold from 0 to the length.
    ///
    /// # Errors
    /// If the fractions would pass [`MAX_FRACTION_BITS`](crate::limits::MAX_FRACTION_BITS), and those
    /// of [`new_with`](Self::new_with).
    pub fn approximate_roc(&self, hypotheses: &Hypotheses) -> Result<Proposition2Roc> {
        let scales = hypotheses.levels().map_both(|level| level.lowest_terms().1);
        // A threshold has two terms under each law, and each has its own denominator.
        let bytes =
            4.0 * check_fraction_bytes(scales.each_ref(), self.length)? * self.length as f64;
        let resources = &self.resources.if_large(bytes);
        let advice = "write the noise levels with fewer digits";
        resources
            .budget()
            .check("the terms of Proposition 2", bytes, advice)?;

        let [null, alternative] = hypotheses
            .levels()
            .map_both(|level| self.terms(level, resources));
        let (null, alternative) = (null?, alternative?);
        let pairs = null.into_iter().zip(alternative).enumerate();
        let point = |(threshold, terms): (usize, (_, _))| Proposition2Point {
            threshold,
            terms: terms.into(),
        };
        Ok(Proposition2Roc {
            points: pairs.map(point).collect(),
        })
    }

    fn terms(&self, level: &Probability, resources: &Resources) -> Result<Vec<Proposition2Terms>> {
        let law = quantization_law(&self.quantizer_leader_weights, self.length, 1, level)?;
        let law = law.listed(resources)?;
        // Every C(n, i) divides `common`, so the sums stay in integers.
        let spheres = binomials(self.length);
        let common = spheres
            .iter()
            .fold(BigUint::one(), |common, sphere| common.lcm(sphere));
        let word_chances: Vec<BigUint> = law
            .masses
            .iter()
            .zip(&spheres)
            .map(|(mass, sphere)| mass * (&common / sphere))
            .collect();
        let denominator = BigInt::from(law.denominator.value() * &common * &common);

        let (mut right, mut wrong, mut terms) = (BigUint::zero(), BigUint::zero(), Vec::new());
        for (distance, leaders) in self.subcode_leader_weights.iter().enumerate() {
            right += leaders * &word_chances[distance] * &common;
            wrong += leaders
                * (&common / &spheres[distance])
                * self.mass_near_other_codewords(distance, &word_chances, resources)?;
            resources.check_cancelled()?;
            let fraction =
                |sum: &BigUint| BigRational::new(sum.clone().into(), denominator.clone());
            terms.push(Proposition2Terms {
                right_codeword: fraction(&right),
                wrong_codeword: fraction(&wrong),
            });
        }
        terms.resize(self.length + 1, terms[terms.len() - 1].clone());
        Ok(terms)
    }

    /// Σ_t A_t Σ_i Γ(i, distance, t) · `word_chances[i]`, over the nonzero weights t.
    fn mass_near_other_codewords(
        &self,
        distance: usize,
        word_chances: &[BigUint],
        resources: &Resources,
    ) -> Result<BigUint> {
        let weights = self
            .subcode_weights
            .iter()
            .enumerate()
            .skip(1)
            .filter(|(_, count)| !count.is_zero());
        let near = |(weight, count): (usize, &BigUint)| {
            let (inside, outside) = (binomials(weight), binomials(self.length - weight));
            let cleared = distance.saturating_sub(self.length - weight)..=distance.min(weight);
            let mass = |cleared: usize| {
                &inside[cleared]
                    * &outside[distance - cleared]
                    * &word_chances[weight + distance - 2 * cleared]
            };
            resources.check_cancelled()?;
            Ok(count * cleared.map(mass).sum::<BigUint>())
        };
        weights.map(near).sum()
    }
}
