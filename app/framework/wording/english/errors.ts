export const ERRORS = {
  'status.other': 'Error',
};
