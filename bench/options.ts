/** The defaults, which the command line may replace. */
export const options = { rounds: 9, seconds: 2, profile: false };
