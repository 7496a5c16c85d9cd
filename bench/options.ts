/** The defaults, which the command line may replace. */
export const options = { rounds: 5, seconds: 3, profile: false };
