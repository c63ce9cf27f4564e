#include "core/driver/driver.h"

#include <stdlib.h>

static const Preparation PREPARATIONS[MODEL_FORMS] = {
    [ON_PRESOLVED] = {.presolve = true, .scaling = true, .penalties = true},
    [ON_WHOLE] = {.scaling = true},
    [ON_PLAIN] = {.presolve = true, .scaling = true},
    [ON_EXTENDED] = {.scaling = true, .kkt = KKT_EXTENDED},
};

static void find_units(void *run)
{
    run_units(run);
}

static Error prepare(Driver *driver, ModelForm form)
{
    Run *run = &driver->run;
    const Settings *settings = run->setup.settings;
    Preparation how = PREPARATIONS[form];
    how.presolve &= settings->presolve && run_is_convex(run);
    how.scaling &= settings->scaling;
    how.kkt = settings->kkt == KKT_AUTO ? how.kkt : settings->kkt;
    /* The simplex method will want the units of an LP, and a solver that lives on keeps them. */
    if (problem_is_linear(run->original) || !driver->solves_once) {
        how.beside = (TeamJob){find_units, run};
        how.whole = &run->units.scaling;
    }
    Prepared *prepared;
    Error error = cache_prepare(driver->cache, run->original, form, how, run->setup.resources,
                                run_is_solved(run) ? NULL : run->setup.observer, &prepared);
    driver->ready[form] = error ? NULL : prepared;
    driver->presolve_has_reduced |= !error && prepared->presolve;
    return error;
}

Error driver_attach(Driver *driver, ModelForm form)
{
    ModelForm last = driver->form;
    if (form == last)
        return ERROR_NONE;
    free(driver->pause);
    driver->pause = NULL;
    run_detach(&driver->run);
    driver->form = ON_MODEL;
    if (driver->ready[last] && (driver->solves_once || last == ON_PLAIN || last == ON_EXTENDED)) {
        cache_drop_form(driver->cache, (ModelForm)(driver->ready[last] - driver->cache->forms));
        driver->ready[last] = NULL;
    }
    if (form == ON_MODEL)
        return ERROR_NONE;
    Error error = driver->ready[form] ? ERROR_NONE : prepare(driver, form);
    if (error)
        return error;
    driver->form = form;
    return run_attach(&driver->run, driver->ready[form], NULL);
}
