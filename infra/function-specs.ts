/** What each function may do, and its size. A test holds the grants to the calls that the code makes. */

type TableAction = 'GetItem' | 'BatchGetItem' | 'Query' | 'PutItem' | 'UpdateItem' | 'BatchWriteItem';

export interface FunctionSpec {
  /** Lambda gives processor time in proportion to memory, and a whole core at 1,769 MB. */
  readonly memoryMb: number;
  readonly timeoutS: number;
  readonly table: readonly TableAction[];
  /** Whether it reads the index of recent files and runs. */
  readonly readsIndex?: boolean;
  /** What it reads of the data bucket. */
  readonly reads?: 'reference' | 'all';
  /** What it writes to the data bucket. */
  readonly writes?: 'station uploads' | 'all';
  readonly work?: 'GetObject' | 'PutObject';
  readonly queue?: readonly ('GetQueueAttributes' | 'SendMessage')[];
  readonly countsDeadLetters?: boolean;
  readonly notifies?: boolean;
  readonly machine?: readonly ('StartExecution' | 'DescribeExecution')[];
}

const specs = {
  parse: {
    memoryMb: 2048,
    timeoutS: 180,
    table: ['GetItem', 'PutItem', 'UpdateItem', 'BatchWriteItem'],
    reads: 'all',
    machine: ['StartExecution', 'DescribeExecution'],
  },
  begin: { memoryMb: 256, timeoutS: 60, table: ['GetItem', 'Query', 'PutItem'] },
  fetch: { memoryMb: 512, timeoutS: 900, table: ['GetItem', 'PutItem'], reads: 'all', writes: 'all' },
  plan: {
    memoryMb: 1024,
    timeoutS: 300,
    table: ['GetItem', 'Query', 'PutItem', 'UpdateItem', 'BatchWriteItem'],
    reads: 'reference',
    work: 'PutObject',
    queue: ['GetQueueAttributes', 'SendMessage'],
    machine: ['StartExecution', 'DescribeExecution'],
  },
  match: {
    memoryMb: 1024,
    timeoutS: 300,
    table: ['GetItem', 'BatchGetItem', 'Query', 'BatchWriteItem'],
    reads: 'reference',
    work: 'PutObject',
  },
  solve: { memoryMb: 512, timeoutS: 300, table: ['BatchWriteItem'], work: 'GetObject' },
  publish: { memoryMb: 512, timeoutS: 300, table: ['GetItem', 'Query', 'PutItem', 'UpdateItem', 'BatchWriteItem'] },
  'record-failure': { memoryMb: 256, timeoutS: 30, table: ['PutItem'] },
  finish: {
    memoryMb: 1024,
    timeoutS: 60,
    table: ['GetItem', 'Query', 'PutItem', 'UpdateItem', 'BatchWriteItem'],
    reads: 'reference',
    notifies: true,
  },
  api: {
    memoryMb: 1024,
    timeoutS: 25,
    table: ['GetItem', 'Query', 'PutItem'],
    readsIndex: true,
    reads: 'reference',
    writes: 'station uploads',
    countsDeadLetters: true,
    machine: ['StartExecution'],
  },
} satisfies Record<string, FunctionSpec>;

export type FunctionName = keyof typeof specs;
export const FUNCTIONS: Readonly<Record<FunctionName, FunctionSpec>> = specs;

/** 24 months. Stations have delivered 412 days late. */
export const DEFAULT_LOOKBACK_DAYS = 731;

/** The error with which a function refuses a layer of another build. */
export const LAYER_MISMATCH = 'LayerMismatch';

/** The package name that the functions import the layer by. */
export const LAYER_PACKAGE = 'llrcv-layer';
