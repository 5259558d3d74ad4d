import {
  BaseController,
  Body,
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
import { Live } from 'plinth-mvc/live';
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
import { channelOf } from '../services/import-progress.js';
import { Importer } from '../services/importer.js';

@Controller('/imports', { middleware: [RequireLogin] })
export class ImportController extends BaseController {
  constructor(
    private readonly imports: ImportModel,
    private readonly files: ImportFiles,
    private readonly importer: Importer,
    private readonly live: Live,
    private readonly auth: Auth,
    private readonly translator: Translator,
  ) {
    super();
  }

  @Get('/', { name: 'imports.index' })
  async index(): Promise<HttpResponse> {
    const jobs = await this.imports.latestOf(this.auth.user.id);
    return this.render('imports/index', {
      jobs: await Promise.all(jobs.map((job) => this.importer.current(job))),
    });
  }

  @Post('/', { name: 'imports.store', limits: { files: 1, fileSize: 200 * 1024 ** 2 } })
  async store(@Body(importUpload) { file }: ImportUpload): Promise<HttpResponse> {
    const { id } = await this.importer.receive(file, this.auth.user.id);
    return this.redirect('imports.show', { id });
  }

  @Get('/{id:int}', { name: 'imports.show' })
  async show(id: number, @Query(recordChoice) choice: RecordChoice): Promise<HttpResponse> {
    // Taken first, so that the page is told of any change to what it shows.
    const after = await this.live.position(channelOf({ id }));
    const job = await this.findOwn(id);
    if (job.status !== 'waiting') return this.render('imports/progress', { job, after });
    const found = await this.files.fieldsOf(id, choice, this.translator);
    return this.render('imports/mapping', { job, found });
  }

  @Get('/{id:int}/events', { name: 'imports.events' })
  async events(id: number): Promise<HttpResponse> {
    return this.live.follow(this.request, channelOf(await this.findOwn(id)));
  }

  @Post('/{id:int}/run', { name: 'imports.run' })
  async run(id: number, @Body(importMapping) mapping: ImportMapping): Promise<HttpResponse> {
    const job = await this.findOwn(id);
    if (job.status === 'waiting') await this.importer.start(job, mapping);
    return this.redirect('imports.show', { id });
  }

  @Delete('/{id:int}', { name: 'imports.destroy' })
  async destroy(id: number): Promise<HttpResponse> {
    await this.findOwn(id);
    await this.imports.delete(id);
    await this.live.publish(channelOf({ id }), { status: 'removed' });
    await this.files.remove(id);
    this.flash.success(this.translator.t('imports.removed'));
    return this.redirect('imports.index');
  }

  private async findOwn(id: number): Promise<Import> {
    const job = await this.imports.find(id);
    if (job?.userId !== this.auth.user.id) throw new NotFoundError();
    return this.importer.current(job);
  }
}
