import { Answer, FormBody, NeverMatched, Page } from '@goasp/security';
import { Get, Post } from '@nestjs/common';
import { SignInPolicy } from '../accounts/sign-in-policy.js';
import { FactorChanges, WRONG_CODE } from '../factors/factor-changes.js';
import { Totp } from '../factors/totp.js';
import { withQuery } from '../oauth/encoding.js';
import { EmptyForm } from '../pages/empty-form.js';
import type { Outcome } from '../pages/outcomes.js';
import { PageController } from '../pages/page-controller.js';
import { Redirects } from '../pages/redirects.js';
import { badInput, type RefusedForm } from '../pages/refused-form.js';
import { ReturnToView } from '../pages/return-to.js';
import { Secret } from '../pages/secret.js';
import { CurrentVisitor, type Member } from '../pages/visitor.js';
import { RequireFreshSignIn } from '../sessions/fresh-sign-in.guard.js';

class TotpForm {
  @NeverMatched() code?: string;
  remove?: string;
}

@PageController('account')
@RequireFreshSignIn()
export class TotpController {
  constructor(
    private readonly policy: SignInPolicy,
    private readonly totp: Totp,
    private readonly factors: FactorChanges,
    private readonly redirects: Redirects,
  ) {}

  @Get('totp')
  show(@CurrentVisitor() member: Member): Promise<Page> {
    return this.page(member);
  }

  @Post('totp')
  async change(@CurrentVisitor() member: Member, @FormBody() form: TotpForm): Promise<Answer> {
    const { user, session } = member;
    const isOn = user.sealedTotpSeed !== null;
    if (form.remove) {
      if (isOn) await this.factors.removeTotp(member, user);
      return this.redirects.to('/account', 'factors-changed');
    }
    // A reload of the page that showed the recovery codes.
    if (isOn) return this.redirects.to('/account/totp');
    const seed = await this.totp.finishSetup(user, session.id, form.code ?? '');
    return seed
      ? codesPage(await this.factors.addTotp(member, user, seed))
      : this.page(member, badInput(WRONG_CODE));
  }

  @Get('recovery-codes')
  askToReplaceCodes(@CurrentVisitor() { user }: Member): Answer {
    return this.policy.hasSecondStep(user)
      ? new Page('account/replace-codes', {})
      : this.redirects.to('/account/totp');
  }

  @Post('recovery-codes')
  async replaceCodes(@CurrentVisitor() member: Member, @FormBody() _form: EmptyForm): Promise<Answer> {
    if (!this.policy.hasSecondStep(member.user)) return this.redirects.to('/account/totp');
    return codesPage(await this.factors.replaceRecoveryCodes(member, member.user));
  }

  private async page({ user, session }: Member, refused?: RefusedForm): Promise<Page> {
    const totp = user.sealedTotpSeed === null ? await this.totp.startSetup(user, session.id) : undefined;
    return new Page('account/totp', { totp, fault: refused?.fault }, refused);
  }
}

function codesPage(codes: string[]): Page {
  const return_to = withQuery('/account', { done: 'factors-changed' satisfies Outcome });
  return new Page('recovery-codes', { codes: new Secret(codes), returnTo: new ReturnToView({ return_to }) });
}
