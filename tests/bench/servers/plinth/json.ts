import { routes } from './api.js';
import { serve } from './serve.js';

await serve({ routes, middleware: [] });
