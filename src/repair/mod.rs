//! Text that survives wrong, lost and extra letters.
