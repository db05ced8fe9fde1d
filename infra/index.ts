/** The public CDK library: `import { Llrcv } from 'llrcv/cdk'`. */
export type { Throttle } from './api.js';
export { Llrcv, type LlrcvProps } from './llrcv.js';
export { LlrcvStack, type LlrcvStackProps } from './stack.js';
export type { Subscriber } from './notifications.js';
