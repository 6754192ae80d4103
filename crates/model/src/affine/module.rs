//! Small abelian groups, each with a set of endomorphisms to serve as coefficients.

use crate::{Element, Tuples};

/// The group (Z/modulus)^dimension.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    modulus: u32,
    dimension: u32,
    /// Whether every matrix is a coefficient, or only the scalars of the ring or field.
    matrices: bool,
}

pub(super) struct Module {
    pub size: u32,
    sums: Vec<u8>,
    /// The table of each coefficient, one after another.
    maps: Vec<u8>,
    /// Zero and the unit vectors. An affine map is determined by its values at these.
    pub frame: Vec<Element>,
}

impl Shape {
    /// The shapes to try, with the fewest coefficients first.
    pub fn all() -> Vec<Shape> {
        let cyclic = (3..=64).map(|modulus| (modulus, 1, false));
        let fields = [(2, 2), (2, 3), (3, 2), (2, 4), (5, 2), (3, 3), (2, 5), (7, 2), (2, 6)];
        let matrices = [(2, 2), (3, 2), (4, 2), (2, 3), (5, 2)];
        let mut shapes: Vec<Shape> = cyclic
            .chain(fields.map(|(modulus, dimension)| (modulus, dimension, false)))
            .chain(matrices.map(|(modulus, dimension)| (modulus, dimension, true)))
            .map(|(modulus, dimension, matrices)| Shape { modulus, dimension, matrices })
            .collect();
        shapes.sort_by_key(|shape| {
            shape.size().pow(if shape.matrices { shape.dimension } else { 1 })
        });
        shapes
    }

    pub fn size(self) -> u32 {
        self.modulus.pow(self.dimension)
    }

    pub fn module(self) -> Module {
        let (size, modulus) = (self.size(), self.modulus);
        let units: Vec<Element> = (0..self.dimension).map(|at| modulus.pow(at)).collect();
        let sum = |a: u32, b: u32| -> u8 {
            units.iter().map(|unit| (a / unit + b / unit) % modulus * unit).sum::<u32>() as u8
        };
        let sums = (0..size).flat_map(|a| (0..size).map(move |b| sum(a, b))).collect();
        let frame = [&[0], &units[..]].concat();
        let mut module = Module { size, sums, maps: Vec::new(), frame };
        if self.matrices || self.dimension == 1 {
            let mut columns = Tuples::new(&vec![size; units.len()]);
            while let Some(columns) = columns.advance() {
                module.maps.extend(module.linear_map(columns));
            }
            return module;
        }
        // The nonzero scalars of a field are the powers of a companion matrix of greatest order.
        for last in 1..size {
            let generator = module.linear_map(&[&units[1..], &[last]].concat());
            let next =
                |power: &Vec<u8>| Some(power.iter().map(|&x| generator[x as usize]).collect());
            let powers = std::iter::successors(Some(generator.clone()), next);
            let powers: Vec<Vec<u8>> = powers.take(size as usize - 1).collect();
            if powers.iter().position(|power| power[1] == 1) == Some(size as usize - 2) {
                module.maps = [vec![0; size as usize], powers.concat()].concat();
                break;
            }
        }
        module
    }
}

impl Module {
    pub fn coefficients(&self) -> u32 {
        self.maps.len() as u32 / self.size
    }

    #[inline]
    pub fn add(&self, a: Element, b: Element) -> Element {
        self.sums[(a * self.size + b) as usize].into()
    }

    #[inline]
    pub fn scale(&self, coefficient: u32, x: Element) -> Element {
        self.maps[(coefficient * self.size + x) as usize].into()
    }

    /// The table of the map that takes the unit vectors to `columns`.
    fn linear_map(&self, columns: &[Element]) -> Vec<u8> {
        let mut table = vec![0];
        for x in 1..self.size {
            let at = self.frame[1..].partition_point(|&unit| unit <= x) - 1;
            let rest = table[(x - self.frame[at + 1]) as usize];
            table.push(self.add(Element::from(rest), columns[at]) as u8);
        }
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coefficients_are_distinct_and_additive() {
        for shape in Shape::all().into_iter().filter(|shape| shape.size() <= 32) {
            let module = shape.module();
            let maps: std::collections::BTreeSet<_> =
                module.maps.chunks(module.size as usize).collect();
            let exponent = if shape.matrices { shape.dimension } else { 1 };
            assert_eq!(maps.len() as u32, module.size.pow(exponent), "{shape:?}");
            let mut cases = Tuples::new(&[module.coefficients(), module.size, module.size]);
            while let Some(&[c, x, y]) = cases.advance() {
                let sum = module.add(module.scale(c, x), module.scale(c, y));
                assert_eq!(module.scale(c, module.add(x, y)), sum, "{shape:?}");
            }
        }
    }
}
