//! States, packed into words.

use crate::Variable;

/// Where a variable's index lies in a packed state. None straddles two words.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub variable: usize,
    pub word: usize,
    pub shift: u32,
    mask: u64,
}

impl Field {
    #[inline]
    pub fn get(&self, packed: &[u64]) -> u32 {
        (packed[self.word] >> self.shift & self.mask) as u32
    }
}

/// A field for each variable that is no input, and the number of words that they take.
#[derive(Clone, Debug)]
pub struct Layout {
    pub fields: Vec<Field>,
    pub width: usize,
}

impl Layout {
    pub fn new(variables: &[Variable]) -> Self {
        let (mut fields, mut word, mut shift) = (Vec::new(), 0, 0);
        for (variable, declared) in
            variables.iter().enumerate().filter(|(_, declared)| !declared.is_input)
        {
            let bits = (u32::BITS - declared.last.leading_zeros()).max(1);
            if shift + bits > u64::BITS {
                (word, shift) = (word + 1, 0);
            }
            fields.push(Field { variable, word, shift, mask: (1 << bits) - 1 });
            shift += bits;
        }
        Self { fields, width: word + 1 }
    }

    /// The state with these indices, one for each field.
    pub fn pack(&self, indices: impl IntoIterator<Item = u32>) -> Vec<u64> {
        let mut packed = vec![0; self.width];
        for (field, index) in self.fields.iter().zip(indices) {
            packed[field.word] |= (u64::from(index) & field.mask) << field.shift;
        }
        packed
    }
}
