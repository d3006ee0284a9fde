//! Tuning values, which a benchmark can override by name without a rebuild.

/// A structure of tuning values, or one such value.
pub trait Tunable {
    /// Sets what `path` names, such as `annealing.max_heat`. Returns whether there is such a value.
    fn set(&mut self, path: &str, value: f64) -> bool;
}

macro_rules! tunable_numbers {
    ($($kind:ty),*) => {$(
        impl Tunable for $kind {
            fn set(&mut self, path: &str, value: f64) -> bool {
                if path.is_empty() {
                    *self = value as $kind;
                }
                path.is_empty()
            }
        }
    )*};
}

tunable_numbers!(f32, f64, i32, i64, u8, u16, u32, u64, usize);

/// Declares a structure of tuning values, each with its default. A field may be such a structure.
macro_rules! params {
    (
        $(#[$meta:meta])*
        pub struct $name:ident {
            $($(#[$doc:meta])* $field:ident: $kind:ty = $default:expr,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name {
            $($(#[$doc])* pub $field: $kind,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl $crate::params::Tunable for $name {
            fn set(&mut self, path: &str, value: f64) -> bool {
                let (field, rest) = path.split_once('.').unwrap_or((path, ""));
                match field {
                    $(stringify!($field) => self.$field.set(rest, value),)*
                    _ => false,
                }
            }
        }
    };
}

pub(crate) use params;

#[cfg(test)]
mod tests {
    use super::*;

    params! {
        pub struct Inner {
            sweeps: usize = 8,
        }
    }

    params! {
        pub struct Outer {
            heat: f64 = 1.5,
            inner: Inner = Inner::default(),
        }
    }

    #[test]
    fn values_are_set_by_their_path() {
        let mut params = Outer::default();
        assert!(params.set("inner.sweeps", 3.0));
        assert!(!params.set("inner", 1.0) && !params.set("heat.x", 1.0) && !params.set("x", 1.0));
        assert_eq!((params.heat, params.inner.sweeps), (1.5, 3));
    }
}
