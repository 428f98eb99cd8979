import django.core.validators
import django.db.models.deletion
import labsite.fields
import labsite.terms
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('instruments', '0001_initial'),
        ('labsite', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Method',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('name', models.CharField(max_length=200, unique=True)),
                ('kind', models.CharField(choices=[('digital', 'Digital thermometer')], default='digital', max_length=20, verbose_name='kind of item')),
                ('retired', models.BooleanField(default=False, help_text='It is no longer offered for new jobs.')),
            ],
            options={
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='Job',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('order_reference', models.CharField(blank=True, db_index=True, help_text="The customer's or your own.", max_length=100)),
                ('received_on', models.DateField(validators=[labsite.fields.plausible_day])),
                ('measured_on', models.DateField(help_text='It decides which certificates are in force.', validators=[labsite.fields.plausible_day])),
                ('condition', models.CharField(default='No visible damage', max_length=300, verbose_name='condition on receipt')),
                ('references_correlated', models.BooleanField(default=False, help_text='Their calibration terms are then fully correlated, and averaging does not reduce them.', verbose_name='the references were calibrated together')),
                ('immersion_mm', labsite.fields.NumberField(validators=[labsite.fields.positive], verbose_name='immersion depth of the item (mm)')),
                ('item_repeatability', labsite.terms.TermField(blank=True, help_text='Measured instead at a point that is visited twice.', null=True, verbose_name='repeatability')),
                ('item_stem_conduction', labsite.terms.TermField(blank=True, null=True, verbose_name='stem conduction')),
                ('item_self_heating', labsite.terms.TermField(blank=True, help_text='Not decided: as the method says.', null=True, verbose_name='self-heating')),
                ('item_hysteresis', labsite.terms.TermField(blank=True, help_text='Not decided: as the method says.', null=True, verbose_name='hysteresis')),
                ('parasitic_voltage', labsite.terms.TermField(blank=True, help_text='Needed only if the current is not reversed.', null=True)),
                ('departures', models.TextField(blank=True, max_length=2000, verbose_name='departures from the method')),
                ('remarks', models.TextField(blank=True, max_length=2000)),
                ('next_due_on', models.DateField(blank=True, help_text='Only if the customer has agreed to one.', null=True, validators=[labsite.fields.plausible_day], verbose_name='next calibration due')),
                ('state', models.CharField(choices=[('open', 'Open'), ('submitted', 'In review'), ('approved', 'Approved'), ('cancelled', 'Cancelled')], default='open', editable=False, max_length=20)),
                ('submitted_at', models.DateTimeField(editable=False, null=True)),
                ('submitted_digest', models.CharField(blank=True, editable=False, max_length=64)),
                ('return_comment', models.TextField(blank=True, editable=False)),
                ('contributors', models.ManyToManyField(editable=False, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('item', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='jobs', to='instruments.item')),
                ('meter', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='instruments.meter')),
                ('reference_1', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='instruments.reference', verbose_name='reference 1')),
                ('reference_2', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='instruments.reference', verbose_name='reference 2')),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Computation',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('work_id', models.BigIntegerField()),
                ('digest', models.CharField(max_length=64)),
                ('record_json', models.TextField()),
                ('results_json', models.TextField()),
                ('computed_at', models.DateTimeField(auto_now=True)),
                ('job', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='computation', to='calibration.job')),
            ],
        ),
        migrations.CreateModel(
            name='MethodVersion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField(editable=False, verbose_name='version')),
                ('created_at', models.DateTimeField(auto_now_add=True)),
                ('document', models.CharField(blank=True, help_text='Your own procedure, or a guideline.', max_length=200, verbose_name='document followed')),
                ('description', models.TextField(blank=True, help_text='Added to its description of the method.', max_length=2000, verbose_name='text for the certificate')),
                ('coverage', models.CharField(choices=[('student', "Student's t for 95.45 %"), ('k=2', 'Always k = 2'), ('shape', 'From the shape of dominant terms')], default='student', max_length=20, verbose_name='coverage factor')),
                ('round_up', models.BooleanField(default=False, verbose_name='always round U up')),
                ('prints', models.CharField(choices=[('correction', 'Correction: reference − indication'), ('error', 'Error: indication − reference')], default='correction', max_length=20, verbose_name='the certificate prints')),
                ('drift', models.CharField(choices=[('bound', 'Bound since the R(0.01 °C) in use'), ('history', 'Bound since the first check'), ('correct', 'Correct for it'), ('stated', 'As stated on the reference')], default='bound', help_text='With fewer than three entries in a history, the stated drift is used.', max_length=20, verbose_name='drift of the references')),
                ('medium', models.CharField(choices=[('interpolate', 'Interpolate'), ('worst', 'Take the worse of the two')], default='interpolate', max_length=20, verbose_name="between a bath's temperatures")),
                ('reference_disagreement', models.CharField(choices=[('warn', 'Warn'), ('add', 'Add the difference to the budget')], default='warn', max_length=20, verbose_name='if the references disagree')),
                ('apply_meter_correction', models.BooleanField(default=True, verbose_name="apply the meter's certificate correction")),
                ('item_self_heating', models.CharField(choices=[('default', 'Include ± 30 mK'), ('omit', 'Omit')], default='default', max_length=20, verbose_name="item's self-heating, if not given")),
                ('item_hysteresis', models.CharField(choices=[('state', 'State 0.2 % of the span'), ('include', 'Include ± 0.1 % of the span'), ('omit', 'Omit')], default='state', max_length=20, verbose_name="item's hysteresis, if not given")),
                ('cycles', models.PositiveSmallIntegerField(default=3, help_text='The rows of the readings grid.', validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(30)], verbose_name='cycles in each direction')),
                ('ambient_min_c', labsite.fields.NumberField(default=21.0, verbose_name='lowest room temperature (°C)')),
                ('ambient_max_c', labsite.fields.NumberField(default=25.0, verbose_name='highest room temperature (°C)')),
                ('humidity_below_percent', labsite.fields.NumberField(default=80.0, validators=[labsite.fields.positive], verbose_name='humidity under (%)')),
                ('nominal_tolerance_k', labsite.fields.NumberField(default=2.0, validators=[labsite.fields.positive], verbose_name='warn if off the nominal point by (K)')),
                ('own_terms', labsite.fields.RowsField(blank=True, default=list, verbose_name='terms of your own')),
                ('method', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='versions', to='calibration.method')),
            ],
            options={
                'ordering': ['-number'],
            },
        ),
        migrations.AddField(
            model_name='job',
            name='method_version',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='jobs', to='calibration.methodversion', verbose_name='method'),
        ),
        migrations.CreateModel(
            name='Point',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.CharField(blank=True, editable=False, max_length=500)),
                ('number', models.PositiveSmallIntegerField()),
                ('nominal_c', labsite.fields.NumberField(validators=[labsite.fields.temperature], verbose_name='nominal temperature (°C)')),
                ('position', models.CharField(blank=True, max_length=200)),
                ('job', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='points', to='calibration.job')),
                ('medium', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='instruments.medium', verbose_name='bath')),
            ],
            options={
                'ordering': ['number'],
            },
        ),
        migrations.CreateModel(
            name='ReadingBatch',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('recorded_at', models.DateTimeField(auto_now_add=True)),
                ('accepted', models.PositiveIntegerField()),
                ('idempotency_key', models.CharField(blank=True, max_length=255)),
                ('body_sha256', models.CharField(blank=True, max_length=64)),
                ('author', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('file', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='labsite.storedfile')),
                ('job', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='batches', to='calibration.job')),
            ],
        ),
        migrations.CreateModel(
            name='Reading',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.CharField(blank=True, editable=False, max_length=500)),
                ('channel', models.CharField(max_length=20)),
                ('value', models.CharField(max_length=40)),
                ('sent_as_number', models.BooleanField(default=False)),
                ('unit', models.CharField(choices=[('ohm', 'Ω'), ('degC', '°C'), ('K', 'K'), ('degF', '°F'), ('mA', 'mA'), ('percent', '%')], max_length=10)),
                ('polarity', models.CharField(blank=True, max_length=1)),
                ('taken_at', models.DateTimeField(null=True)),
                ('cell', models.PositiveSmallIntegerField(null=True)),
                ('job', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='readings', to='calibration.job')),
                ('point', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='readings', to='calibration.point')),
                ('batch', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='readings', to='calibration.readingbatch')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.AddConstraint(
            model_name='methodversion',
            constraint=models.UniqueConstraint(fields=('method', 'number'), name='one_of_each_version'),
        ),
        migrations.AddIndex(
            model_name='job',
            index=models.Index(fields=['state', '-id'], name='calibration_state_d39995_idx'),
        ),
        migrations.AddConstraint(
            model_name='point',
            constraint=models.UniqueConstraint(fields=('job', 'number'), name='one_of_each_point'),
        ),
        migrations.AddConstraint(
            model_name='readingbatch',
            constraint=models.UniqueConstraint(condition=models.Q(('idempotency_key', ''), _negated=True), fields=('job', 'idempotency_key'), name='one_batch_per_key'),
        ),
    ]
