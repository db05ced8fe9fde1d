import { watchOutput } from './output/terminal.js';
import { run } from './program.js';

process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';

watchOutput();
await run(process.argv.slice(2));
