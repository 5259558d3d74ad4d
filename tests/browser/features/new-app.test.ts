import { linkedApp } from '../../framework/cli/new-app.js';
import { testFeatures } from './cases.js';

// `test:install` runs all of the example's tests with these features.
testFeatures(linkedApp, ['htmx']);
