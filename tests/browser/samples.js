// Small files whose plans can be worked out by hand.

// Two processors ran for the first hour of 2 March 2026 in UTC, the dear one; the next costs a quarter.
export const LOG = `JobID|Submit|Start|Elapsed|AllocCPUS|State
7|1772409600|1772409600|01:00:00|2|COMPLETED
`;
export const PRICES = `time,price (EUR/MWh)
2026-03-02T00:00Z,400
2026-03-02T01:00Z,100
2026-03-02T02:00Z,400
`;
export const POWER = "speed,power (W),label\n0,0,\n1,10000,turbo\n";
// 20 kWh at 100 EUR/MWh, and not at 400.
export const SAVING = "6.00 EUR (75.0%)";

export const JOB_LIST = "id,release,deadline,work,colour\nloose,0,10,4,red\ntight,4,6,4,blue\n";
