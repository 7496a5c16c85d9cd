import {
  Answer,
  FormBody,
  Page,
  QueryParameters,
  Redirect,
  RequiredParameter,
  RequireSession,
} from '@goasp/security';
import { Get, Post } from '@nestjs/common';
import { EmailChanges } from '../accounts/email-changes.js';
import { SignInPolicy } from '../accounts/sign-in-policy.js';
import { EmptyForm } from '../pages/empty-form.js';
import { PageController } from '../pages/page-controller.js';
import { Redirects } from '../pages/redirects.js';
import { badInput } from '../pages/refused-form.js';
import { CurrentVisitor, type Member } from '../pages/visitor.js';
import { RequireFreshSignIn } from '../sessions/fresh-sign-in.guard.js';
import { LinkQuery } from '../tickets/link-query.js';

class EmailForm {
  @RequiredParameter({ mayBeEmpty: true }) email!: string;
}

@PageController('account/email')
@RequireSession()
export class EmailController {
  constructor(
    private readonly policy: SignInPolicy,
    private readonly emails: EmailChanges,
    private readonly redirects: Redirects,
  ) {}

  @Get()
  @RequireFreshSignIn()
  show(): Page {
    this.policy.requireStoredPasswords();
    return new Page('account/email', {});
  }

  @Post()
  @RequireFreshSignIn()
  async request(@CurrentVisitor() member: Member, @FormBody() { email }: EmailForm): Promise<Answer> {
    this.policy.requireStoredPasswords();
    const fault = await this.emails.requestChange(member, member.user, email);
    return fault
      ? new Page('account/email', { email, fault }, badInput(fault))
      : this.redirects.to('/account', 'new-email-sent');
  }

  @Get('confirm')
  async showConfirmation(
    @CurrentVisitor() { user }: Member,
    @QueryParameters() { token }: LinkQuery,
  ): Promise<Page> {
    return new Page('confirm-email', {
      username: user.username,
      email: (await this.emails.findChange(user, token)).payload,
    });
  }

  @Post('confirm')
  async confirm(
    @CurrentVisitor() member: Member,
    @QueryParameters() { token }: LinkQuery,
    @FormBody() _form: EmptyForm,
  ): Promise<Redirect> {
    await this.emails.change(member, await this.emails.findChange(member.user, token));
    return this.redirects.to('/account', 'email-confirmed');
  }
}
