"""The pages with a shift state: ISO-2022, HZ and ISCII."""
