/** The locales that Spark has collations for: a language, and perhaps a script and a three-letter country. */
const LOCALES = `
af am ar ar_SAU as az be bg bn bo br bs bs_Cyrl ca ceb chr cs cy da de de_AUT dsb dz ee el en en_USA eo es et fa
fa_AFG ff ff_Adlm fi fil fo fr fr_CAN fy ga gl gu ha haw he he_ISR hi hr hsb hu hy id id_IDN ig is it ja ka kk kl km
kn ko kok ku ky lb lij lkt ln lo lt lv mk ml mn mr ms mt my nb nb_NOR ne nl nn no nso om or pa pa_Guru pa_Guru_IND
pl ps pt ro ru sa se si sk sl smn sq sr sr_Cyrl sr_Cyrl_BIH sr_Cyrl_MNE sr_Cyrl_SRB sr_Latn sr_Latn_BIH sr_Latn_SRB
st sv sw ta te th tk tn to tr ug uk ur uz vi wae wo xh yi yo zh zh_Hans zh_Hans_CHN zh_Hans_SGP zh_Hant zh_Hant_HKG
zh_Hant_MAC zh_Hant_TWN zu`;

export const collationLocaleNames = (): string[] => LOCALES.trim().split(/\s/);

/** Spark's spelling and the BCP 47 tag of a locale whose name is in upper case. */
export function collationLocale(upperName: string): { name: string; tag: string } | undefined {
  const name = collationLocaleNames().find((locale) => locale.toUpperCase() === upperName);
  if (!name) return undefined;
  // Canadian French alone orders otherwise than its language and script do.
  return { name, tag: name === 'fr_CAN' ? 'fr-CA' : name.replace(/_[A-Z]{3}$/, '').replace('_', '-') };
}
