import certificates.models.requests
import django.db.models.deletion
import labsite.fields
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('calibration', '0001_initial'),
        ('instruments', '0001_initial'),
        ('labsite', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='NumberCounter',
            fields=[
                ('year', models.PositiveSmallIntegerField(primary_key=True, serialize=False)),
                ('last', models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name='CalibrationRequest',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('revision', models.PositiveIntegerField(default=0)),
                ('kind', models.CharField(blank=True, choices=[('digital', 'Digital thermometer'), ('resistance', 'Resistance thermometer'), ('sprt', 'Platinum thermometer for fixed points'), ('transmitter', 'Temperature transmitter'), ('glass', 'Liquid-in-glass thermometer')], max_length=20, verbose_name='kind')),
                ('manufacturer', models.CharField(blank=True, max_length=100, verbose_name='manufacturer')),
                ('model', models.CharField(blank=True, max_length=100, verbose_name='model')),
                ('serial', models.CharField(blank=True, max_length=100, verbose_name='serial number')),
                ('tag', models.CharField(blank=True, max_length=100, verbose_name='own label')),
                ('temperatures', models.CharField(blank=True, help_text='Such as “0 37.5 100”. Leave it empty if the laboratory should advise.', max_length=300, validators=[certificates.models.requests.valid_temperatures], verbose_name='temperatures (°C)')),
                ('order_reference', models.CharField(blank=True, max_length=100, verbose_name='order number')),
                ('needed_by', models.DateField(blank=True, null=True, validators=[labsite.fields.plausible_day], verbose_name='needed back by')),
                ('note', models.TextField(blank=True, help_text='A tolerance to judge it by, whether to adjust it, or how you use it.', max_length=2000, verbose_name='note')),
                ('requested_at', models.DateTimeField(auto_now_add=True, verbose_name='requested at')),
                ('state', models.CharField(choices=[('open', 'Waiting for the laboratory'), ('accepted', 'Accepted'), ('declined', 'Declined'), ('cancelled', 'Cancelled')], db_index=True, default='open', editable=False, max_length=20, verbose_name='state')),
                ('decline_reason', models.CharField(blank=True, editable=False, max_length=500, verbose_name='why it was declined')),
                ('customer', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='labsite.customer', verbose_name='customer')),
                ('item', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='instruments.item', verbose_name='instrument')),
                ('job', models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='calibration.job', verbose_name='job')),
                ('requested_by', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='requested by')),
            ],
            options={
                'verbose_name': 'calibration request',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Certificate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.CharField(max_length=80, unique=True, verbose_name='number')),
                ('public_code', models.CharField(max_length=40, unique=True)),
                ('withdrawn_at', models.DateTimeField(null=True)),
                ('approved_at', models.DateTimeField()),
                ('acknowledgement', models.TextField(blank=True, verbose_name='why the warnings were accepted')),
                ('digest', models.CharField(max_length=64, verbose_name='digest of the record')),
                ('record_json', models.TextField()),
                ('results_json', models.TextField()),
                ('issue_json', models.TextField()),
                ('signer_json', models.TextField(blank=True)),
                ('approved_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('customer', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='labsite.customer', verbose_name='customer')),
                ('dcc', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='labsite.storedfile')),
                ('job', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='certificates', to='calibration.job', verbose_name='job')),
                ('pdf', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='labsite.storedfile')),
                ('replaces', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='replaced_by', to='certificates.certificate')),
            ],
            options={
                'verbose_name': 'certificate',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Recall',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('equipment_kind', models.CharField(max_length=40)),
                ('equipment_id', models.BigIntegerField()),
                ('equipment_code', models.CharField(max_length=40, verbose_name='equipment')),
                ('shift', models.FloatField(null=True)),
                ('shift_unit', models.CharField(blank=True, max_length=10)),
                ('replacement', models.JSONField(default=dict)),
                ('replacement_label', models.CharField(blank=True, max_length=200)),
                ('first_day', models.DateField(verbose_name='measured from')),
                ('last_day', models.DateField(verbose_name='measured until')),
                ('reason', models.TextField(verbose_name='reason')),
                ('started_at', models.DateTimeField(auto_now_add=True, verbose_name='started')),
                ('started_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'verbose_name': 'recall',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='RecallChunk',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField()),
                ('is_done', models.BooleanField(default=False)),
                ('recall', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='chunks', to='certificates.recall')),
            ],
        ),
        migrations.CreateModel(
            name='RecallLine',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('points', models.JSONField(default=list)),
                ('largest_fraction', models.FloatField(null=True, verbose_name='largest change as a fraction of U')),
                ('changes_print', models.BooleanField(default=False, verbose_name='a printed figure changes')),
                ('flips_verdict', models.BooleanField(default=False)),
                ('problem', models.TextField(blank=True)),
                ('note', models.TextField(blank=True)),
                ('certificate', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='certificates.certificate')),
                ('chunk', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='lines', to='certificates.recallchunk')),
                ('recall', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='lines', to='certificates.recall')),
            ],
            options={
                'ordering': ['-flips_verdict', models.OrderBy(models.F('largest_fraction'), descending=True, nulls_first=True), 'pk'],
            },
        ),
        migrations.CreateModel(
            name='EquipmentUse',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=40)),
                ('equipment_id', models.BigIntegerField()),
                ('first_day', models.DateField()),
                ('last_day', models.DateField()),
                ('certificate', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='equipment_uses', to='certificates.certificate')),
            ],
            options={
                'indexes': [models.Index(fields=['kind', 'equipment_id', 'first_day'], name='certificate_kind_d2c450_idx')],
            },
        ),
        migrations.CreateModel(
            name='Amendment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('facts', 'Corrected facts'), ('job', 'Corrected readings or equipment'), ('recall', 'Recall'), ('withdrawal', 'Withdrawal')], max_length=20, verbose_name='kind')),
                ('reason', models.TextField(verbose_name='reason')),
                ('facts', models.JSONField(default=dict)),
                ('requested_at', models.DateTimeField(auto_now_add=True, verbose_name='requested at')),
                ('state', models.CharField(choices=[('draft', 'Waiting'), ('approved', 'Approved'), ('discarded', 'Discarded')], default='draft', max_length=20, verbose_name='state')),
                ('decided_at', models.DateTimeField(null=True, verbose_name='decided at')),
                ('decided_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='decided by')),
                ('requested_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='requested by')),
                ('certificate', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='amendments', to='certificates.certificate', verbose_name='certificate')),
                ('recall', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='amendments', to='certificates.recall', verbose_name='recall')),
            ],
            options={
                'verbose_name': 'amendment',
                'ordering': ['-pk'],
                'indexes': [models.Index(fields=['state', '-id'], name='certificate_state_938d2c_idx')],
                'constraints': [models.UniqueConstraint(condition=models.Q(('state', 'discarded'), _negated=True), fields=('certificate',), name='one_amendment_a_certificate')],
            },
        ),
    ]
