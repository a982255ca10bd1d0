//! Which antennas are taken when.

/// Antenna time is priced by the cell, and booked by the tick.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub cell_s: f64,
    pub cells: usize,
    /// The reciprocal of a power of two is exact, and multiplying is quicker than dividing.
    cells_a_second: f64,
}

/// In a cell, so that its bookings are the bits of one word.
const TICKS: u32 = u64::BITS;

impl Grid {
    /// With cells of `cell_s`, unless the span is so long that they would fill the memory. Their
    /// length must be a power of two, so that every edge of a tick is an exact number.
    pub fn over(duration_s: f64, mut cell_s: f64) -> Self {
        while duration_s / cell_s > f64::from(1 << 17) {
            cell_s *= 2.0;
        }
        Self { cell_s, cells: (duration_s / cell_s) as usize + 1, cells_a_second: 1.0 / cell_s }
    }

    /// Each cell that the time from `start_s` to `end_s` touches, and the part of it in that cell.
    #[inline(always)]
    pub fn parts(self, start_s: f64, end_s: f64) -> impl Iterator<Item = (usize, f64, f64)> {
        let mut cell = (start_s * self.cells_a_second) as usize;
        let mut now = start_s;
        std::iter::from_fn(move || {
            let part = (cell, now, end_s.min((cell + 1) as f64 * self.cell_s));
            cell += 1;
            now = part.2;
            (part.1 < end_s).then_some(part)
        })
    }

    fn tick_s(self) -> f64 {
        self.cell_s / f64::from(TICKS)
    }

    /// The tick of `cell` that is under way at a time.
    #[inline(always)]
    pub fn tick_at(self, cell: usize, time_s: f64) -> u32 {
        ((time_s - cell as f64 * self.cell_s) * (self.cells_a_second * f64::from(TICKS))) as u32
    }

    #[inline(always)]
    pub fn start_of(self, cell: usize, tick: u32) -> f64 {
        cell as f64 * self.cell_s + f64::from(tick) * self.tick_s()
    }

    /// The ticks of `cell` that a time within it touches.
    pub fn ticks(self, cell: usize, start_s: f64, end_s: f64) -> u64 {
        let first = self.tick_at(cell, start_s);
        let mut last = self.tick_at(cell, end_s);
        if self.start_of(cell, last) >= end_s {
            last -= 1;
        }
        (u64::MAX << first) & (u64::MAX >> (TICKS - 1 - last))
    }
}

/// One satellite's use of one station in one cell.
#[derive(Clone, Copy)]
pub(super) struct Use {
    /// The station's place in the network.
    pub place: usize,
    pub cell: usize,
    pub ticks: u64,
    pub seconds: f64,
}

/// By station of the network, antenna and cell: the ticks that are taken. In any tick, the
/// antennas that are taken are the first ones.
pub(super) struct Bookings(Vec<Vec<Vec<u64>>>);

impl Bookings {
    /// A station with no count of `antennas` has enough for all, and keeps no book.
    pub fn new(grid: Grid, antennas: &[Option<usize>]) -> Self {
        let book = |count: &Option<usize>| vec![vec![0; grid.cells]; count.unwrap_or(0)];
        Self(antennas.iter().map(book).collect())
    }

    /// The ticks of a cell in which a station has no antenna free.
    #[inline(always)]
    pub fn full(&self, place: usize, cell: usize) -> u64 {
        self.0[place].last().map_or(0, |antenna| antenna[cell])
    }

    pub fn take(&mut self, uses: &[Use]) {
        for &Use { place, cell, mut ticks, .. } in uses {
            for antenna in &mut self.0[place] {
                let taken_already = antenna[cell];
                antenna[cell] |= ticks;
                ticks &= taken_already;
            }
        }
    }

    pub fn release(&mut self, uses: &[Use]) {
        for &Use { place, cell, mut ticks, .. } in uses {
            for antenna in self.0[place].iter_mut().rev() {
                let freed = antenna[cell] & ticks;
                antenna[cell] &= !freed;
                ticks &= !freed;
            }
        }
    }
}
