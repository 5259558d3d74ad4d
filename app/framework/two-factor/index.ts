export { RequireSetupLogin, RequireWaitingLogin } from './guards.js';
export { provideTwoFactor, type TwoFactorOptions } from './provide-two-factor.js';
export { TwoFactorSteps, type TwoFactorSetup } from './two-factor-steps.js';
export { TwoFactor } from './two-factor.js';
