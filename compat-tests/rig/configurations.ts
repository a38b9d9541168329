/** The ways to run a statement that must all give one answer. */
export const LAKEWIRE_CONFIGURATIONS = ['rows', 'segments', 'unoptimized', 'workers'] as const;
export const CONFIGURATIONS = [...LAKEWIRE_CONFIGURATIONS, 'postgres'] as const;

export type Configuration = (typeof CONFIGURATIONS)[number];

/** Sent on connecting, so that they outlast RESET ALL. */
export const SETTINGS: Readonly<Record<Configuration, Readonly<Record<string, string>>>> = {
  rows: {},
  segments: { 'lakewire.debug_segment_rows': '3' },
  unoptimized: { 'lakewire.debug_optimizer': 'off' },
  workers: { 'lakewire.debug_force_workers': 'on' },
  postgres: {},
};
