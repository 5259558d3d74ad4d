// The dev server runs this in a process of its own, which sees the app's modules as they are now.
import { messageOf } from '../../plinth-error.js';
import { checkTypes } from '../types/check-types.js';
import { generateTypes } from '../types/generate-types.js';

await generateTypes()
  .then(checkTypes)
  .catch((error: unknown) => console.error(messageOf(error)));
