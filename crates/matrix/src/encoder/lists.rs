//! Lists of indices, stored end to end so that a walk over them reads memory in order.

#[derive(Clone, Debug, Default)]
pub(super) struct Lists {
    ends: Vec<u32>,
    indices: Vec<u32>,
}

impl Lists {
    pub(super) fn push<'a>(&mut self, list: impl Iterator<Item = &'a u32>) {
        self.indices.extend(list);
        self.ends.push(self.indices.len() as u32);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.ends.iter().scan(0, |start, &end| {
            Some(&self.indices[std::mem::replace(start, end as usize)..end as usize])
        })
    }
}
