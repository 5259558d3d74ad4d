import { ORIGIN } from '../common.js';
import { routes } from './api.js';
import { serve } from './serve.js';

await serve({ routes, corsOrigins: [ORIGIN] });
