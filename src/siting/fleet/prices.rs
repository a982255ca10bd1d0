//! The price of each station's antenna time, and how it follows the demand.
//!
//! This is the method of multipliers, with one satellite re-planned at a time: a satellite sees
//! the price rise with what the others ask for, and after each round the price itself moves to
//! where it was seen. Prices range from a few seconds of ageing to a unit's whole value, so each
//! moves in proportion to its size.

use super::bookings::{Grid, Use};

#[derive(Clone, Copy, Default)]
struct Cell {
    /// For each unit at the station's best rate, from 0 to 1.
    price: f32,
    /// The antennas that the satellites' plans ask for, on average over the cell.
    demand: f32,
    /// Of the price over the rounds that count towards its mean.
    sum: f32,
    is_listed: bool,
}

struct Station {
    antennas: f32,
    best_rate: f64,
    /// Empty if it has antennas enough for all.
    cells: Vec<Cell>,
}

pub(super) struct Prices {
    grid: Grid,
    /// In the network's order.
    stations: Vec<Station>,
    /// The place and cell of all that has been asked for. The rest has no price.
    listed: Vec<(usize, usize)>,
    /// The share by which a price moves when one antenna too many is asked for.
    pub step: f32,
    /// A price moves as if it were this much higher, so that it can leave 0.
    pub floor: f32,
    /// While it is set, no time has a price.
    pub is_waived: bool,
    summed_rounds: f32,
}

impl Prices {
    pub fn new(grid: Grid, antennas: &[Option<usize>], best_rates: &[f64]) -> Self {
        let station = |(count, &best_rate): (&Option<usize>, &f64)| Station {
            antennas: count.unwrap_or(0) as f32,
            best_rate,
            cells: vec![Cell::default(); count.map_or(0, |_| grid.cells)],
        };
        let stations = antennas.iter().zip(best_rates).map(station).collect();
        Self {
            grid,
            stations,
            listed: Vec::new(),
            step: 0.0,
            floor: 0.0,
            is_waived: false,
            summed_rounds: 0.0,
        }
    }

    pub fn clear(&mut self) {
        for (place, cell) in self.listed.drain(..) {
            self.stations[place].cells[cell] = Cell::default();
        }
        self.step = 0.0;
        self.summed_rounds = 0.0;
    }

    pub fn has_any(&self) -> bool {
        !self.is_waived && !self.listed.is_empty()
    }

    /// What a satellite that is not in the demand would pay for a second.
    #[inline(always)]
    pub fn seen(&self, place: usize, cell: usize) -> f64 {
        let station = &self.stations[place];
        let Some(cell) = station.cells.get(cell) else { return 0.0 };
        // It would add from nothing to one antenna, and so pays for a half.
        let excess = cell.demand + 0.5 - station.antennas;
        f64::from(moved(cell.price, excess, self.step, self.floor)) * station.best_rate
    }

    /// Adds `uses` to the demand, or with a `sign` of −1 takes them from it.
    pub fn ask(&mut self, uses: &[Use], sign: f64) {
        for usage in uses {
            if let Some(cell) = self.stations[usage.place].cells.get_mut(usage.cell) {
                cell.demand += (sign * usage.seconds / self.grid.cell_s) as f32;
                if !std::mem::replace(&mut cell.is_listed, true) {
                    self.listed.push((usage.place, usage.cell));
                }
            }
        }
    }

    /// Ends a round, which may count towards the mean.
    pub fn follow_demand(&mut self, counts: bool) {
        for &(place, cell) in &self.listed {
            let station = &mut self.stations[place];
            let cell = &mut station.cells[cell];
            cell.price = moved(cell.price, cell.demand - station.antennas, self.step, self.floor);
            if counts {
                cell.sum += cell.price;
            }
        }
        self.summed_rounds += f32::from(counts);
    }

    /// Sets each price to its mean, which lies nearer the best than the swings around it.
    pub fn settle(&mut self) {
        for &(place, cell) in &self.listed {
            let cell = &mut self.stations[place].cells[cell];
            cell.price = cell.sum / self.summed_rounds;
        }
    }

    /// What all the antenna time that there is would cost, with a step of 0.
    pub fn of_all_time(&self) -> f64 {
        let price = |&(place, cell): &(usize, usize)| {
            let Station { antennas, best_rate, cells } = &self.stations[place];
            f64::from(cells[cell].price) * best_rate * f64::from(*antennas)
        };
        self.listed.iter().map(price).sum::<f64>() * self.grid.cell_s
    }
}

/// A price after a `step` for an `excess` of antennas asked for.
#[inline(always)]
fn moved(price: f32, excess: f32, step: f32, floor: f32) -> f32 {
    // A price that fell to 0 at once would have to climb from the floor again.
    let change = (step * excess).max(-0.75);
    (price + (price + floor) * change).clamp(0.0, 1.0)
}
