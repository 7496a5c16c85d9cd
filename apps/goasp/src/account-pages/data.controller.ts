import { Database } from '@goasp/persistence';
import { Answer, ControlledAnswer, FormBody, Page, RequiredParameter } from '@goasp/security';
import { Get, HttpStatus, Post } from '@nestjs/common';
import { AccountDeletion } from '../accounts/account-deletion.js';
import { usernameKey } from '../accounts/username.js';
import { AuditLog } from '../audit/audit-log.js';
import { EmptyForm } from '../pages/empty-form.js';
import { PageController } from '../pages/page-controller.js';
import { Redirects } from '../pages/redirects.js';
import { badInput } from '../pages/refused-form.js';
import { CurrentVisitor, type Member } from '../pages/visitor.js';
import { RequireFreshSignIn } from '../sessions/fresh-sign-in.guard.js';
import { Sessions } from '../sessions/sessions.js';
import { Throttle, type Limit } from '../throttling/throttle.js';
import { PersonalData } from './personal-data.js';

const DOWNLOADS: Limit = { name: 'downloads', attempts: 10, windowSeconds: 3600 };

class DeletionForm {
  @RequiredParameter({ mayBeEmpty: true }) confirmation!: string;
}

@PageController('account')
@RequireFreshSignIn()
export class DataController {
  constructor(
    private readonly database: Database,
    private readonly data: PersonalData,
    private readonly deletion: AccountDeletion,
    private readonly sessions: Sessions,
    private readonly throttle: Throttle,
    private readonly audit: AuditLog,
    private readonly redirects: Redirects,
  ) {}

  @Get('data')
  offerDownload(): Page {
    return new Page('account/data', {});
  }

  // Not filtered: it is a file and never a page, and a user may have even what the filter would refuse.
  @Post('data')
  @ControlledAnswer()
  async download(@CurrentVisitor() member: Member, @FormBody() _form: EmptyForm): Promise<Answer<string>> {
    const { user } = member;
    await this.throttle.spend([DOWNLOADS, user.id]);
    await this.database.transaction(() => this.audit.record(member, 'user.data-downloaded', { user }));
    return new Answer(JSON.stringify(await this.data.of(user), null, 2), {
      status: HttpStatus.OK,
      headers: {
        'content-type': 'application/json; charset=utf-8',
        'content-disposition': 'attachment; filename="goasp-account.json"',
      },
    });
  }

  @Get('delete')
  askToDelete(@CurrentVisitor() { user }: Member): Page {
    return new Page('account/delete', { username: user.username });
  }

  @Post('delete')
  async delete(
    @CurrentVisitor() member: Member,
    @FormBody() { confirmation }: DeletionForm,
  ): Promise<Answer> {
    const { user } = member;
    if (usernameKey(confirmation) !== user.usernameKey) {
      const fault = 'This is not your username.';
      return new Page('account/delete', { username: user.username, fault }, badInput(fault));
    }
    await this.deletion.delete(member, user);
    return this.redirects.to('/login', 'account-deleted', [this.sessions.cookie.clear()]);
  }
}
