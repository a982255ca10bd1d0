//! The sky over one fire: clear or cloudy, and the same for every satellite that looks.
//!
//! Its state is drawn afresh at the times of a Poisson process, τ apart on average. So after Δ it
//! has kept its state with chance exp(−Δ/τ). The draws depend on the fire alone, and not on when it
//! is looked at, so rival constellations meet the same weather.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Each block of so many τ has a random stream of its own, so that a long time can be skipped. A
/// block with no fresh draw in it has a chance of 10⁻⁷.
const BLOCK: f64 = 16.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sky {
    pub(super) seed: u64,
    /// The share of the time that it is cloudy.
    pub(super) cloud: f64,
    /// 1 / τ.
    pub(super) changes_per_s: f64,
    pub(super) starts_clear: bool,
}

/// A sky as it is followed through time. Ages are in units of τ.
#[derive(Clone)]
pub(crate) struct Weather {
    sky: Sky,
    is_clear: bool,
    block: u64,
    random: Xoshiro256PlusPlus,
    /// Of the next fresh draw, or of the block's end.
    next: f64,
}

impl Sky {
    /// From the fire's start.
    #[inline]
    pub fn follow(self) -> Weather {
        let mut weather = Weather::entering(self, 0, self.starts_clear);
        if self.cloud == 0.0 || self.cloud == 1.0 {
            weather.next = f64::INFINITY;
        }
        weather
    }

    /// Whether it is clear at any age from `from_s` to `to_s`.
    pub(super) fn clears_between(self, from_s: f64, to_s: f64) -> bool {
        let mut weather = self.follow();
        weather.is_clear_at(from_s);
        while !weather.is_clear && weather.next <= to_s * self.changes_per_s {
            weather.run_to(weather.next);
        }
        weather.is_clear
    }
}

impl Weather {
    #[inline]
    fn entering(sky: Sky, block: u64, is_clear: bool) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(sky.seed.wrapping_add(block));
        let mut weather = Self { sky, is_clear, block, random, next: BLOCK * block as f64 };
        weather.wait();
        weather
    }

    fn block_end(&self) -> f64 {
        BLOCK * (self.block + 1) as f64
    }

    #[inline]
    fn wait(&mut self) {
        let gap = -(1.0 - self.random.random::<f64>()).ln();
        self.next = (self.next + gap).min(self.block_end());
    }

    /// The ages that are asked about must not fall.
    #[inline]
    pub fn is_clear_at(&mut self, age_s: f64) -> bool {
        let age = age_s * self.sky.changes_per_s;
        if age >= self.next {
            self.run_to(age);
        }
        self.is_clear
    }

    fn run_to(&mut self, age: f64) {
        let block = (age / BLOCK) as u64;
        if block > self.block + 1 {
            *self = Self::entering(self.sky, block - 1, self.is_clear);
        }
        while self.next <= age {
            if self.next == self.block_end() {
                *self = Self::entering(self.sky, self.block + 1, self.is_clear);
            } else {
                self.is_clear = self.random.random::<f64>() >= self.sky.cloud;
                self.wait();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sky_at_a_time_does_not_depend_on_when_it_was_looked_at_before() {
        for seed in 0..200 {
            let sky = Sky { seed: seed << 32, cloud: 0.4, changes_per_s: 0.01, starts_clear: true };
            let (mut often, mut seldom) = (sky.follow(), sky.follow());
            for step in 0..400 {
                let is_clear = often.is_clear_at(50.0 * f64::from(step));
                if step % 133 == 0 {
                    assert_eq!(seldom.is_clear_at(50.0 * f64::from(step)), is_clear);
                }
            }
        }
    }
}
