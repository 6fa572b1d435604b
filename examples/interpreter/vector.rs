//! What the interpreter asks of its vectors, and how `PackedVec` and `Vec<f64>` each do it.

use compact_vec::{CompactSlice, PackedVec};

pub trait Vector: Clone + FromIterator<f64> {
    fn compute(inputs: &[&Self], f: impl FnMut(&[&[f64]], &mut [f64])) -> Self;

    /// The values at which `mask` is neither 0 nor NA.
    fn select(&self, mask: &Self) -> Self;

    fn assign(&mut self, indices: &[usize], values: &[f64]);

    fn bytes(&self) -> usize;

    fn doubles(&self) -> Vec<f64>;
}

impl Vector for PackedVec {
    fn compute(inputs: &[&PackedVec], f: impl FnMut(&[&[f64]], &mut [f64])) -> PackedVec {
        let views: Vec<CompactSlice<'_>> = inputs.iter().map(|input| input.view(..)).collect();
        PackedVec::compute(&views, f)
    }

    fn select(&self, mask: &PackedVec) -> PackedVec {
        self.filter_by(mask).into()
    }

    fn assign(&mut self, indices: &[usize], values: &[f64]) {
        self.scatter(indices, values);
    }

    fn bytes(&self) -> usize {
        self.memory().resident
    }

    fn doubles(&self) -> Vec<f64> {
        self.to_vec()
    }
}

impl Vector for Vec<f64> {
    /// It works in blocks too, so that it has no long temporaries either.
    fn compute(inputs: &[&Vec<f64>], mut f: impl FnMut(&[&[f64]], &mut [f64])) -> Vec<f64> {
        const BLOCK: usize = 512;
        let (mut results, mut blocks) = (vec![0.0; inputs[0].len()], Vec::new());
        for (number, out) in results.chunks_mut(BLOCK).enumerate() {
            blocks.clear();
            blocks.extend(inputs.iter().map(|input| &input[number * BLOCK..][..out.len()]));
            f(&blocks, out);
        }
        results
    }

    fn select(&self, mask: &Vec<f64>) -> Vec<f64> {
        self.iter().zip(mask).filter(|(_, flag)| flag.abs() > 0.0).map(|(&value, _)| value).collect()
    }

    fn assign(&mut self, indices: &[usize], values: &[f64]) {
        indices.iter().zip(values).for_each(|(&index, &value)| self[index] = value);
    }

    fn bytes(&self) -> usize {
        size_of_val(&self[..])
    }

    fn doubles(&self) -> Vec<f64> {
        self.clone()
    }
}
