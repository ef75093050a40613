//! The values that a sweep gives one constant.

#[derive(Debug, PartialEq)]
pub(crate) enum Values {
    /// Both ends belong to it.
    Range(i64, i64),
    List(Vec<String>),
}

impl Values {
    /// Reads `2..8` or `{2, 4}`. Any other text is a single value.
    pub(crate) fn of_sweep(text: &str) -> Option<Values> {
        if let Some(list) = text.strip_prefix('{').and_then(|it| it.strip_suffix('}')) {
            let (mut depth, mut is_one_list) = (0, true);
            // A comma in brackets belongs to a table or a call.
            let separates = |it: char| {
                depth += i64::from("([{".contains(it)) - i64::from(")]}".contains(it));
                // In `{1,2},N={3,4}`, the first brace and the last are no pair.
                is_one_list &= depth >= 0;
                it == ',' && depth == 0
            };
            let values = list.split(separates).map(str::trim).filter(|it| !it.is_empty());
            let values = values.map(String::from).collect();
            return is_one_list.then_some(Values::List(values));
        }
        let (low, high) = text.split_once("..")?;
        Some(Values::Range(low.trim().parse().ok()?, high.trim().parse().ok()?))
    }

    pub(crate) fn count(&self) -> u128 {
        match self {
            Self::Range(low, high) => (i128::from(*high) - i128::from(*low) + 1).max(0) as u128,
            Self::List(list) => list.len() as u128,
        }
    }

    pub(crate) fn nth(&self, index: u128) -> String {
        match self {
            Self::Range(low, _) => (i128::from(*low) + index as i128).to_string(),
            Self::List(list) => list[index as usize].clone(),
        }
    }

    /// The length of the longest, in characters.
    pub(crate) fn width(&self) -> usize {
        match self {
            Self::Range(low, high) => low.to_string().len().max(high.to_string().len()),
            Self::List(list) => list.iter().map(|it| it.chars().count()).max().unwrap_or(0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_ranges_of_numbers_and_lists_are_sweeps() {
        assert_eq!(Values::of_sweep("-1 .. 3"), Some(Values::Range(-1, 3)));
        assert_eq!(
            Values::of_sweep("{[1, 2], max(3, 4)}"),
            Some(Values::List(vec!["[1, 2]".into(), "max(3, 4)".into()]))
        );
        assert_eq!(Values::of_sweep("sum(i in 0..3: i)"), None);
        assert_eq!(Values::of_sweep("{1,2},N={3,4}"), None);
        assert_eq!(Values::Range(i64::MIN, i64::MAX).count(), 1 << 64);
    }
}
