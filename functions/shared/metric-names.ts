export const METRICS_NAMESPACE = 'llrcv';

export type MetricName =
  | 'FilesRead'
  | 'FilesFailed'
  | 'PeriodsPublished'
  | 'SolutionsPublished'
  | 'SuspectPasses'
  | 'ConfirmedDepartures'
  | 'PullSucceeded'
  | 'PullFailed'
  | 'DailyEopAgeDays'
  | 'RapidEopAgeDays'
  | 'FinalEopAgeDays';
