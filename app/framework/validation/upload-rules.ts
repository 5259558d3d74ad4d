import { HttpError } from '../http/http-error.js';
import { phraseOf } from '../http/notice.js';
import { checkUpload, type UploadRules } from '../http/uploads/store-upload.js';
import { UploadedFile } from '../http/uploads/uploaded-file.js';

interface Checked {
  value: unknown;
  issues: object[];
}

/**
 * A zod check of an upload's size, and of its type by content.
 *
 * @example z.instanceof(UploadedFile).check(uploadRules({ types: ['image/png'], maxSize: 2 * 1024 ** 2 }))
 */
export function uploadRules(rules: UploadRules): (checked: Checked) => Promise<void> {
  const judge = async ({ value, issues }: Checked): Promise<void> => {
    try {
      if (value instanceof UploadedFile) await checkUpload(value, rules);
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      issues.push({
        code: 'custom',
        message: error.message,
        phrase: phraseOf(error.messages[0]!),
        input: value,
      });
    }
  };
  const check = (checked: Checked): Promise<void> => {
    const judging = judge(checked);
    // zod first tries a schema without waiting, and drops this promise. Its rejection would end the process.
    judging.catch(() => {});
    return judging;
  };
  // For the message about a file that is too large even to be received.
  return Object.assign(check, { maxSize: rules.maxSize });
}
