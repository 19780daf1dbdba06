// Every test runs under a culture with a decimal comma, so that a number read or written in the user's culture fails one.
[assembly: SetCulture("de-DE")]
