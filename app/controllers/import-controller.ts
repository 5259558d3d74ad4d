import {
  BaseController,
  Body,
  ConflictError,
  Controller,
  Delete,
  Get,
  NotFoundError,
  Post,
  Query,
  type HttpResponse,
} from 'plinth-mvc';
import { Auth, RequireLogin } from 'plinth-mvc/auth';
import { Translator } from 'plinth-mvc/i18n';
import { ImportModel, type Import } from '../models/import-model.js';
import {
  importMapping,
  importUpload,
  recordChoice,
  type ImportMapping,
  type ImportUpload,
  type RecordChoice,
} from '../schemas/import.js';
import { ImportFiles } from '../services/import-files.js';
import { Importer } from '../services/importer.js';

@Controller('/imports', { middleware: [RequireLogin] })
export class ImportController extends BaseController {
  constructor(
    private readonly imports: ImportModel,
    private readonly files: ImportFiles,
    private readonly importer: Importer,
    private readonly auth: Auth,
    private readonly translator: Translator,
  ) {
    super();
  }

  @Get('/', { name: 'imports.index' })
  async index(): Promise<HttpResponse> {
    const jobs = await this.imports.latestOf(this.auth.user.id);
    return this.render('imports/index', {
      jobs: jobs.map((job) => this.importer.current(job, this.translator)),
    });
  }

  @Post('/', { name: 'imports.store', limits: { files: 1, fileSize: 200 * 1024 ** 2 } })
  async store(@Body(importUpload) { file }: ImportUpload): Promise<HttpResponse> {
    await this.files.check(file);
    const { id } = await this.imports.create({
      userId: this.auth.user.id,
      filename: file.getClientFilename() || 'upload',
    });
    await file.moveTo(this.files.pathOf(id)).catch(async (error: unknown) => {
      await this.imports.delete(id);
      throw error;
    });
    return this.redirect('imports.show', { id });
  }

  @Get('/{id:int}', { name: 'imports.show' })
  async show(id: number, @Query(recordChoice) choice: RecordChoice): Promise<HttpResponse> {
    const job = await this.findOwn(id);
    if (job.status !== 'waiting') return this.render('imports/progress', { job });
    const found = await this.files.fieldsOf(id, choice, this.translator);
    return this.render('imports/mapping', { job, found });
  }

  @Post('/{id:int}/run', { name: 'imports.run' })
  async run(id: number, @Body(importMapping) mapping: ImportMapping): Promise<HttpResponse> {
    const job = await this.findOwn(id);
    if (job.status === 'waiting') {
      await this.files.checkMapping(id, mapping);
      await this.importer.start(job, mapping, this.translator);
    }
    return this.redirect('imports.show', { id });
  }

  @Delete('/{id:int}', { name: 'imports.destroy' })
  async destroy(id: number): Promise<HttpResponse> {
    if ((await this.findOwn(id)).status === 'running')
      throw new ConflictError(this.translator.t('imports.errors.stillRunning'));
    await this.imports.delete(id);
    await this.files.remove(id);
    this.flash.success(this.translator.t('imports.removed'));
    return this.redirect('imports.index');
  }

  private async findOwn(id: number): Promise<Import> {
    const job = await this.imports.find(id);
    if (job?.userId !== this.auth.user.id) throw new NotFoundError();
    return this.importer.current(job, this.translator);
  }
}
