export { Job, type JobClass, type JobContext, type JobOptions } from './job.js';
export { Jobs, type DispatchOptions } from './jobs.js';
export { provideJobs, type JobsOptions } from './provide-jobs.js';
export type { Scheduled } from './scheduler.js';
export { SendMail } from './send-mail.js';
